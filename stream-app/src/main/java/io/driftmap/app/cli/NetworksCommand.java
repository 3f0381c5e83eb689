package io.driftmap.app.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftmap.app.config.InputException;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.topology.NetworkList;
import io.driftmap.app.topology.NetworkSummary;
import io.driftmap.app.web.Endpoint;
import io.driftmap.schemas.OperatorCommand;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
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
      "  driftmap networks reset north -c monitor.yaml"
    })
final class NetworksCommand implements Runnable {
  enum Action {
    LIST,
    RESET,
    FORGET,
    RESUME
  }

  @Mixin OperatorOptions options = new OperatorOptions();
  @Mixin Console console = new Console();

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "ACTION",
      description =
          "list, by default; reset, to start a network afresh; forget, to delete it; or resume, to end its quarantine.")
  Action action = Action.LIST;

  @Parameters(index = "1", arity = "0..1", paramLabel = "NAME", description = "The network.")
  String name = "";

  @Override
  public void run() {
    if (name.isEmpty() != (action == Action.LIST)) {
      throw new InputException(
          "list takes no name, and the other actions take one, as in networks reset NAME");
    }
    try (Cluster cluster = options.connect(console)) {
      switch (action) {
        case LIST -> print(NetworkList.of(cluster, HttpOptions.token()));
        case RESET -> change(cluster, "is reset, and warms up again");
        case FORGET -> change(cluster, "is forgotten");
        case RESUME -> change(cluster, "is out of quarantine");
      }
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
        console.out().println(Terminal.plain(line.stripTrailing()));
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
