package io.driftmap.app.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftmap.app.config.Durations;
import io.driftmap.app.config.InputException;
import io.driftmap.app.fit.TextTable;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.topology.client.CommandClient;
import io.driftmap.schemas.BadObservationException;
import io.driftmap.schemas.CommandCodec;
import io.driftmap.schemas.CommandRefused;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.OperatorCommand;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the commands share that act on a running monitor. */
final class OperatorOptions {
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final int MAX_NAMED = 10;

  @Mixin ConfigOption configOption = new ConfigOption();
  @Mixin BootstrapOption bootstrap = new BootstrapOption();

  @Option(
      names = "--note",
      paramLabel = "TEXT",
      description = "Why, for the events and the incident's timeline.")
  @Nullable String note;

  @Option(
      names = "--by",
      paramLabel = "NAME",
      description = "Who; by default the user's login name.")
  String by = System.getProperty("user.name", "");

  @Option(
      names = "--json",
      description =
          "Print JSON: an object a line for a list, and the answering event for an action.")
  boolean json;

  /** The one of some networks, or else an error that names them. */
  static String only(Set<String> networks) {
    if (networks.size() > 1) {
      throw new InputException(
          "it could be any of %s networks (%s); choose one with --network"
              .formatted(
                  networks.size(), String.join(", ", networks.stream().limit(MAX_NAMED).toList())));
    }
    return networks.stream()
        .findFirst()
        .orElseThrow(
            () -> new InputException("the monitor has no network yet; send it some readings"));
  }

  Cluster connect(Console console) {
    return bootstrap.connect(configOption.load(), console);
  }

  /**
   * Sends a command, and gives the event that says that it is applied. A refusal is the user's
   * error.
   */
  Event send(Cluster cluster, Console console, OperatorCommand command) {
    try {
      CommandCodec.decode(CommandCodec.encode(command));
    } catch (BadObservationException e) {
      throw new InputException(e.getMessage(), e);
    }
    Event answer =
        new CommandClient(cluster, HttpOptions.token())
            .send(command, PATIENCE)
            .orElseThrow(
                () ->
                    new IllegalStateException(
                        "no answer has come within %s. The command stays in %s, and is answered in the events once an instance has its network and that has closed a hop"
                            .formatted(
                                Durations.format(PATIENCE),
                                cluster.config().kafka().topics().commands())));
    if (json) {
      console.print(answer, true);
    }
    if (answer.data() instanceof CommandRefused refused) {
      throw new InputException(command.action().label() + " is refused: " + refused.reason());
    }
    return answer;
  }

  /** Prints these fields of the rows as a table, or all of them as JSON. */
  void list(Console console, List<ObjectNode> rows, List<String> columns, String ifNone) {
    if (json) {
      rows.forEach(console.out()::println);
    } else if (rows.isEmpty()) {
      console.note(ifNone);
    } else {
      TextTable table = new TextTable(columns.size(), columns);
      rows.forEach(
          row ->
              table.add(
                  columns.stream()
                      .map(column -> Terminal.printable(row.path(column).asText("-")))
                      .toList()));
      table.lines().forEach(console.out()::println);
    }
  }
}
