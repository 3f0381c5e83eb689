package io.driftmap.app.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftmap.app.config.InputException;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.monitor.intake.command.Answers;
import io.driftmap.app.monitor.output.Conditions;
import io.driftmap.schemas.IncidentChanged;
import io.driftmap.schemas.OperatorCommand;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "incidents",
    description = "Lists the running monitor's open incidents, or answers one.",
    footer = {
      "%nExamples:",
      "  driftmap incidents -c monitor.yaml",
      "  driftmap incidents accept 2024-01-17-1c48ae07d2 -c monitor.yaml --note 'new bus lane'"
    })
final class IncidentsCommand implements Runnable {
  enum Action {
    LIST,
    ACKNOWLEDGE,
    ACCEPT,
    DISMISS
  }

  @Mixin OperatorOptions options = new OperatorOptions();
  @Mixin Console console = new Console();

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "ACTION",
      description =
          "list, by default; acknowledge, to stop its pages; accept, as the new normal; or dismiss, as a false alert.")
  Action action = Action.LIST;

  @Parameters(index = "1", arity = "0..1", paramLabel = "ID", description = "The incident.")
  String id = "";

  @Option(
      names = "--network",
      paramLabel = "NAME",
      description = "By default, whichever has the incident.")
  @Nullable String network;

  @Override
  public void run() {
    if (id.isEmpty() != (action == Action.LIST)) {
      throw new InputException(
          "list takes no id, and the other actions take one, as in incidents accept ID");
    }
    try (Cluster cluster = options.connect(console)) {
      Map<String, OpenConditions.Standing> networks = OpenConditions.read(cluster, network);
      if (action == Action.LIST) {
        list(networks);
      } else {
        OperatorCommand command =
            new OperatorCommand(
                network != null ? network : owner(networks),
                OperatorCommand.Action.valueOf(action.name()),
                id,
                null,
                null,
                null,
                options.by,
                options.note);
        console.note(options.send(cluster, console, command).summary());
      }
    }
  }

  private String owner(Map<String, OpenConditions.Standing> networks) {
    Set<String> owners = new TreeSet<>(networks.keySet());
    owners.removeIf(
        name -> !Objects.requireNonNull(networks.get(name)).conditions().isOpen(condition(id)));
    if (owners.isEmpty() && networks.size() != 1) {
      throw new InputException(
          "no network has an open incident " + id + "; incidents list gives the open ones");
    }
    return OperatorOptions.only(owners.isEmpty() ? networks.keySet() : owners);
  }

  private void list(Map<String, OpenConditions.Standing> networks) {
    if (network != null && networks.isEmpty()) {
      throw new InputException(Answers.noSuchNetwork(network));
    }
    List<ObjectNode> rows = new ArrayList<>();
    networks.forEach(
        (name, own) -> {
          for (IncidentChanged one : own.latest(IncidentChanged.class)) {
            ObjectNode row =
                JsonNodeFactory.instance
                    .objectNode()
                    .put("incident", one.incident())
                    .put("network", name)
                    .put(
                        "state",
                        own.conditions().isAcknowledged(condition(one.incident()))
                            ? "acknowledged"
                            : "open")
                    .put("severity", one.severity().label())
                    .put("kind", one.kind().label())
                    .put("onset", one.onset().toString())
                    .put("sensorCount", one.sensorCount())
                    .put("summary", Conditions.describe(one));
            one.sensors().forEach(row.putArray("sensors")::add);
            rows.add(row);
          }
        });
    options.list(
        console,
        rows,
        List.of("incident", "network", "state", "severity", "summary"),
        "No incident is open in the hops that have closed; networks list shows how far that is");
  }

  private static Conditions.Condition condition(String incident) {
    return new Conditions.Condition(Conditions.Kind.INCIDENT, incident, "");
  }
}
