package io.driftmap.app.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.driftmap.app.config.Config;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.kafka.Publisher;
import io.driftmap.app.testing.Browser;
import io.driftmap.app.testing.CommandRun;
import io.driftmap.app.testing.Eventually;
import io.driftmap.app.testing.Feed;
import io.driftmap.app.testing.Http;
import io.driftmap.app.testing.Outputs;
import io.driftmap.app.testing.Town;
import io.driftmap.app.topology.client.NetworkList;
import io.driftmap.schemas.CommandAnswer;
import io.driftmap.schemas.CommandApplied;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.EventCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** Every action, by each of the three ways, against two instances that are killed in between. */
@Tag("long")
class OperatorIT {
  private static final List<String> WAYS = List.of("shell", "api", "browser");

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path directory;

  private Fleet fleet;
  private Cluster cluster;
  private Browser browser;

  @Test
  void eachActionOutlivesAKillAndAReplayOfTheTopicsGivesTheSameEvents() throws Exception {
    Config config =
        Config.load(
            Files.writeString(
                directory.resolve("monitor.yaml"),
                Town.YAML
                    + "kafka: {properties: {session.timeout.ms: 4000, transaction.timeout.ms: 6000}}"));
    try (Fleet processes = new Fleet(directory);
        Browser opened = new Browser()) {
      fleet = processes;
      browser = opened;
      fleet.restartBroker();
      fleet.startBoth();
      try (Cluster connected = Cluster.connect(config, fleet.address())) {
        cluster = connected;
        send(0, 80);
        for (String way : WAYS) {
          act(way, "acknowledge", null);
          act(way, "silence", "s40");
          act(way, "recalibrated", "s30");
        }
        restart(0, true);
        for (String way : WAYS) {
          act(way, "accept", null);
        }
        send(80, 150);
        restart(1, false);
        assertThat(shell("sensors", "list")).containsPattern("s40 +browser +silenced");
        for (String way : WAYS) {
          act(way, "dismiss", null);
          act(way, "unsilence", "s40");
        }
        restart(0, false);
        send(150, 190);
        check();
      }
    }
  }

  private void check() {
    List<Event> live = new Outputs(cluster).events();
    assertThat(live)
        .filteredOn(event -> event.data() instanceof CommandAnswer)
        .hasSize(18)
        .allMatch(
            event -> event.data() instanceof CommandApplied && event.summary().contains("because"));
    assertThat(shell("incidents", "list")).doesNotContain("page");
    assertThat(
            shell("replay", "--json")
                .lines()
                .map(line -> EventCodec.decode(line.getBytes(UTF_8)))
                .filter(event -> event.time().isBefore(Feed.hour(189)))
                .collect(Collectors.groupingBy(Event::subject)))
        .isEqualTo(live.stream().collect(Collectors.groupingBy(Event::subject)));
  }

  /**
   * The south rises at hour 65, and again at 135. The sensors of commands have steps of their own.
   */
  private void send(int from, int to) {
    Town.Addition steps =
        (sensor, hour, x) ->
            sensor < 16
                ? (hour >= 65 ? 5 : 0) + (hour >= 135 ? 5 : 0)
                : ((sensor == 30 && hour >= 82) || (sensor == 40 && hour >= 90 && hour < 140)
                    ? 9
                    : 0);
    try (Publisher publisher = Publisher.open(cluster)) {
      WAYS.forEach(
          way -> new Town(way, 1, Feed.START, steps).readings(from, to).forEach(publisher));
    }
    Eventually.holds(
        () ->
            assertThat(NetworkList.of(cluster, ""))
                .hasSize(3)
                .allMatch(one -> one.lastHop().equals(Optional.of(Feed.hour(to - 2)))));
  }

  private void restart(int slot, boolean loseState) throws IOException {
    fleet.kill(slot, loseState);
    fleet.startBoth();
  }

  private void act(String way, String action, String sensor) throws Exception {
    String incident =
        sensor != null
            ? null
            : new ObjectMapper()
                .readTree(shell("incidents", "--json", "--network", way))
                .path("incident")
                .asText();
    switch (way) {
      case "shell" ->
          shell(
              sensor == null ? "incidents" : "sensors",
              action,
              sensor == null ? incident : sensor,
              "--network",
              way,
              "--note",
              "because");
      case "api" ->
          assertThat(
                  Http.command(
                          fleet.url(1),
                          "{'network': 'api', 'action': '%s', 'note': 'because', %s}"
                              .formatted(
                                  action,
                                  sensor == null
                                      ? "'incident': '" + incident + "'"
                                      : "'sensors': ['" + sensor + "']"))
                      .statusCode())
              .isIn(200, 202);
      default -> {
        browser.driver.get("about:blank");
        browser.driver.get(
            fleet.url(0) + "/#network=browser" + (sensor == null ? "" : "&sensor=" + sensor));
        browser.press("[data-action=" + action + "]");
        browser.driver.executeScript("document.getElementById('hours').value = ''");
        browser.type("#note", "because");
        browser.press("#confirm");
      }
    }
    Eventually.holds(
        () ->
            assertThat(new Outputs(cluster).events())
                .anyMatch(
                    event ->
                        event.subject().equals(way)
                            && event.data() instanceof CommandAnswer answer
                            && answer.command().action().label().equals(action)));
  }

  private String shell(String... words) {
    return CommandRun.run(
            Stream.concat(
                    Stream.of(words),
                    Stream.of(
                        "-c",
                        directory.resolve("monitor.yaml").toString(),
                        "--bootstrap",
                        fleet.address()))
                .toArray())
        .expecting(0);
  }
}
