package io.driftmap.app.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftmap.app.config.Config;
import io.driftmap.app.config.InputException;
import io.driftmap.app.files.ObservationReader;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.replay.NetworkLoader;
import io.driftmap.app.topology.client.NetworkList;
import io.driftmap.app.topology.client.NetworkSummary;
import io.driftmap.app.web.Endpoint;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.OperatorCommand;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "networks",
    description =
        "Lists or manages the running monitor's networks. If run has a token, set "
            + Endpoint.TOKEN_VARIABLE
            + ".",
    footer = {
      "%nExamples:",
      "  driftmap networks -c monitor.yaml",
      "  driftmap networks reset north -c monitor.yaml",
      "  driftmap networks load north validated.csv -c monitor.yaml"
    })
final class NetworksCommand implements Runnable {
  enum Action {
    LIST,
    RESET,
    FORGET,
    RESUME,
    LOAD
  }

  @Mixin OperatorOptions options = new OperatorOptions();
  @Mixin Console console = new Console();

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "ACTION",
      description =
          "list, by default; reset, to start a network afresh; forget, to delete it; resume, to end its quarantine; or load, to learn it from files.")
  Action action = Action.LIST;

  @Parameters(index = "1", arity = "0..1", paramLabel = "NAME", description = "The network.")
  String name = "";

  @Parameters(
      index = "2..*",
      paramLabel = "FILE",
      description = "For load: its history. The topic's later readings follow.")
  List<Path> files = new ArrayList<>();

  @Override
  public void run() {
    if (name.isEmpty() != (action == Action.LIST)) {
      throw new InputException(
          "list takes no name, and the other actions take one, as in networks reset NAME");
    }
    if (files.isEmpty() == (action == Action.LOAD)) {
      throw new InputException(
          "load takes files, as in networks load NAME FILE, and no other action does");
    }
    try (Cluster cluster = options.connect(console)) {
      switch (action) {
        case LIST -> print(NetworkList.of(cluster, HttpOptions.token()));
        case RESET -> change(cluster, "is reset, and warms up again");
        case FORGET -> change(cluster, "is forgotten");
        case LOAD -> {
          new NetworkLoader(cluster, name, console::note)
              .learn(sink -> read(cluster.config(), sink))
              .send(cluster, name);
          change(cluster, "is loaded, and goes on from there");
        }
        case RESUME -> change(cluster, "is out of quarantine");
      }
    }
  }

  /** Files that name no network are this one's. */
  private void read(Config config, Consumer<Observation> sink) {
    try (ProgressMeter meter = new ProgressMeter(console, "load")) {
      ObservationReader.open(files, config, ObservationReader.Purpose.MONITOR, meter)
          .readInTimeOrder(
              one ->
                  sink.accept(
                      one.network().equals(Observation.DEFAULT_NETWORK)
                          ? new Observation(
                              name,
                              one.sensor(),
                              one.time(),
                              one.location(),
                              one.numbers(),
                              one.labels())
                          : one))
          .lines()
          .forEach(console::note);
    }
  }

  private void change(Cluster cluster, String result) {
    options.send(
        cluster,
        console,
        new OperatorCommand(
            name,
            OperatorCommand.Action.valueOf(action.name()),
            null,
            null,
            null,
            null,
            options.by,
            options.note));
    console.note("Network " + name + " " + result);
  }

  private void print(List<NetworkSummary> networks) {
    if (options.json) {
      networks.forEach(network -> console.out().println(json(network)));
    } else if (networks.isEmpty()) {
      console.note("The monitor has no networks yet");
    } else {
      int width =
          networks.stream()
              .mapToInt(network -> network.name().length())
              .reduce("Network".length(), Math::max);
      String row = "%-" + width + "s  %-11s  %7s  %7s  %-20s  %-20s  %s";
      console
          .out()
          .println(
              row.formatted("Network", "State", "Sensors", "Waiting", "Last hop", "Last heard", "")
                  .stripTrailing());
      for (NetworkSummary network : networks) {
        String line =
            row.formatted(
                network.name(),
                network.state().label(),
                network.sensors(),
                network.waiting(),
                network.lastHop().map(Instant::toString).orElse("-"),
                network.lastHeard().truncatedTo(ChronoUnit.SECONDS),
                network.problem());
        console.out().println(Terminal.printable(line.stripTrailing()));
      }
    }
  }

  private static ObjectNode json(NetworkSummary network) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("name", network.name())
        .put("state", network.state().label())
        .put("sensors", network.sensors())
        .put("waiting", network.waiting())
        .put("lastHop", network.lastHop().map(Instant::toString).orElse(null))
        .put("lastHeard", network.lastHeard().toString())
        .put("problem", network.problem().isEmpty() ? null : network.problem());
  }
}
