package io.driftmap.app.notify;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.driftmap.app.kafka.Pause;
import io.driftmap.app.testing.Child;
import io.driftmap.app.testing.Eventually;
import io.driftmap.app.testing.Hook;
import io.driftmap.app.testing.Needs;
import io.driftmap.app.testing.TestPorts;
import io.driftmap.app.testing.Town;
import io.driftmap.app.topology.LiveMonitorFixture;
import io.driftmap.app.topology.MonitorApp;
import io.driftmap.app.topology.client.CommandClient;
import io.driftmap.schemas.OperatorCommand;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A backfill that ends inside an incident, against a real Alertmanager and a webhook. */
class PairingIT extends LiveMonitorFixture {
  private static final int LIVE = 130;

  private final Instant start =
      Instant.now().truncatedTo(ChronoUnit.HOURS).minus(Duration.ofHours(LIVE + 20));

  /** One incident is over long before the network is live, and the other is not. */
  private final Town town =
      new Town(
          "n",
          1,
          start,
          (sensor, hour, x) ->
              sensor < 16 && ((hour >= 60 && hour < 75) || (hour >= 105 && hour < LIVE + 2))
                  ? 6
                  : 0);

  private Hook pager;
  private Hook hook;
  private String alertmanager;

  @Test
  void whatIsOpenAtGoLiveIsAnnouncedOnceAndAnAcknowledgementSilencesIt() throws Exception {
    goLiveAndAcknowledge();
    end();

    Eventually.holds(
        () -> assertThat(get("silences").findValuesAsText("state")).containsExactly("expired"));
  }

  @Test
  @Tag("long")
  void everyFiringHasItsResolutionAndNoneComesAlone() throws Exception {
    goLiveAndAcknowledge();
    Pause.of(Duration.ofSeconds(2));
    int notified = pager.calls.size();
    Pause.of(Duration.ofSeconds(6));
    assertThat(pager.calls).as("Alertmanager repeats each second").hasSize(notified);
    end();

    Eventually.holds(
        () ->
            assertThat(pager.calls)
                .last()
                .matches(call -> call.json().path("status").asText().equals("resolved")));
    assertThat(
            pager.calls.stream()
                .flatMap(call -> call.json().findValuesAsText("fingerprint").stream())
                .distinct())
        .hasSize(1);
  }

  private void goLiveAndAcknowledge() throws Exception {
    startReceivers();
    connect(
        Town.YAML
            + """
        kafka: {partitions: 1}
        notify:
          maxAge: 26h
          receivers: {pager: {alertmanager: '%s', severity: page}, hook: {webhook: '%s', severity: page}}
        """
                .formatted(alertmanager, hook.url()));
    publish(town.readings(0, LIVE));
    opened.push(MonitorApp.start(cluster, directory, metrics));
    deliver();
    Eventually.holds(() -> assertThat(List.of(pager.calls, hook.calls)).noneMatch(List::isEmpty));
    JsonNode first = hook.calls.get(0).json().path("data");
    assertThat(Instant.parse(first.path("onset").asText()))
        .isEqualTo(start.plus(Duration.ofHours(105)));
    assertThat(pager.calls.get(0).json().at("/commonLabels/severity").asText()).isEqualTo("page");
    Eventually.holds(
        () ->
            assertThat(
                    cluster
                        .admin()
                        .listConsumerGroupOffsets(name + "-notify-hook")
                        .partitionsToOffsetAndMetadata()
                        .get()
                        .values())
                .anyMatch(
                    offset ->
                        offset
                            .metadata()
                            .contains(
                                hook.calls.get(0).json().path("id").asText().substring(0, 12))));
    opened.pop().close();
    deliver();

    assertThat(
            new CommandClient(cluster, "")
                .send(
                    new OperatorCommand(
                        "n",
                        OperatorCommand.Action.ACKNOWLEDGE,
                        first.path("incident").asText(),
                        null,
                        null,
                        null,
                        null,
                        null),
                    Eventually.PATIENCE))
        .isPresent();
    Eventually.holds(
        () -> assertThat(get("alerts").at("/0/status/state").asText()).isEqualTo("suppressed"));
  }

  private void end() {
    publish(town.readings(LIVE, LIVE + 20));
    Eventually.holds(() -> assertThat(hook.calls).hasSize(2));
    assertThat(hook.calls.get(1).json().at("/data/state").asText()).isEqualTo("ended");
    assertThat(
            hook.calls.stream().map(call -> call.json().at("/data/incident").asText()).distinct())
        .hasSize(1);
  }

  private void deliver() {
    Delivery delivery = new Delivery(cluster.config().notifications(), variable -> null);
    delivery.start(cluster, "http://127.0.0.1", new SimpleMeterRegistry());
    opened.push(delivery);
  }

  private void startReceivers() throws IOException {
    pager = new Hook(json -> 200);
    hook = new Hook(json -> 200);
    Path settings =
        Files.writeString(
            directory.resolve("alertmanager.yml"),
            """
        route: {receiver: pager, group_by: [event], group_wait: 0s, group_interval: 1s, repeat_interval: 1s}
        receivers: [{name: pager, webhook_configs: [{url: '%s'}]}]
        """
                .formatted(pager.url()));
    String address = "127.0.0.1:" + TestPorts.reserve();
    Child server =
        Child.of(
            directory,
            Needs.tool("prometheus-alertmanager"),
            "--config.file=" + settings,
            "--storage.path=" + directory.resolve("alerts"),
            "--web.listen-address=" + address,
            "--cluster.listen-address=");
    List.of(pager, hook, server).forEach(opened::push);
    Eventually.holds(() -> assertThat(server.err()).contains("Listening on"));
    alertmanager = "http://" + address;
  }

  private JsonNode get(String what) throws IOException {
    try (InputStream body = URI.create(alertmanager + "/api/v2/" + what).toURL().openStream()) {
      return new ObjectMapper().readTree(body);
    }
  }
}
