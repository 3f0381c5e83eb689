package io.driftmap.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.driftmap.app.broker.Ports;
import io.driftmap.app.testing.Child;
import io.driftmap.app.testing.CommandRun;
import io.driftmap.app.testing.Eventually;
import io.driftmap.app.testing.Needs;
import io.driftmap.schemas.EventCodec;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands as separate processes, on a month of weather from Brittany. */
class CommandsIT {
  private static final String YAML =
      """
      columns: {sensor: site, time: time, lon: lon, lat: lat}
      model: {response: rh, candidates: [temp, wind]}
      window: {length: 72h, hop: 1h}
      """;

  /** The file's last readings are from 23:00, and the grace is an hour. */
  private static final Instant LAST_CLOSED = Instant.parse("2014-01-31T22:00:00Z");

  @TempDir Path directory;

  @Test
  @Tag("long")
  void sendRunAndTailGiveReplaysEventsWhateverTheRowOrder() throws Exception {
    String molene = Needs.data("molene.csv.gz").toString();
    String config = write("monitor.yaml", List.of(YAML));
    List<String> rows = molene();
    Collections.shuffle(rows.subList(1, rows.size()), new Random(1));

    try (Child run = Child.driftmap(directory, "run", "-c", config, "--http", "0");
        Child tail =
            Child.driftmap(
                directory,
                "tail",
                "-c",
                config,
                "--json",
                "--bootstrap",
                run.awaitNote("Broker:"))) {
      Child.driftmap(directory, "send", molene, "-c", config).succeed();
      String replayed =
          CommandRun.run("replay", write("shuffled.csv", rows), "-c", config, "--json").out();
      assertThat(replayed).contains("driftmap.status.changed", "driftmap.selection.changed");

      Eventually.holds(
          () -> assertThat(tail.out().lines()).containsExactlyElementsOf(closed(replayed)));
      assertThat(Child.driftmap(directory, "tail", "-c", config, "--exit-at-end").succeed())
          .hasLineCount(closed(replayed).size());

      String[] stretch = {"-c", config, "--from", "2014-01-10", "--to", "2014-01-16"};
      CommandRun ofTopic =
          CommandRun.run(with(stretch, "replay", "--bootstrap", run.awaitNote("Broker:")));
      CommandRun ofFile = CommandRun.run(with(stretch, "replay", molene));
      assertThat(ofTopic.out()).isNotEmpty().isEqualTo(ofFile.out());
      assertThat(counts(ofTopic)).isEqualTo(counts(ofFile));

      String url = run.awaitNote("HTTP:");
      Eventually.holds(() -> assertThat(get(url + "/metrics")).contains(deployedMetrics()));
      assertThat(get(url + "/health/ready")).contains("up");
      tail.terminate();
      run.terminate();
      assertThat(run.err()).endsWith("Stopped\n").doesNotContain("Exception");
    }
  }

  @Test
  @Tag("long")
  void inArrivalOrderRunAgreesWithReplayAndEveryReadingIsAccountedFor() throws Exception {
    // A window this short makes the worst stragglers late.
    String config = write("monitor.yaml", List.of(YAML.replace("72h", "24h")));
    List<String> rows = molene();
    rows.subList(1, rows.size())
        .sort(Comparator.comparing(row -> row.substring(row.lastIndexOf(','))));
    String arrivals = write("arrivals.csv", rows);

    try (Child run = Child.driftmap(directory, "run", "-c", config, "--http", "0")) {
      String broker = run.awaitNote("Broker:");
      assertThat(
              CommandRun.run(
                      "send", arrivals, "-c", config, "--arrival-order", "--bootstrap", broker)
                  .status())
          .isZero();
      CommandRun replay =
          CommandRun.run("replay", arrivals, "-c", config, "--json", "--arrival-order");
      assertThat(counts(replay)).startsWith((rows.size() - 1) + " readings:");

      Eventually.holds(
          () ->
              assertThat(
                      CommandRun.run(
                              "tail",
                              "-c",
                              config,
                              "--json",
                              "--exit-at-end",
                              "--bootstrap",
                              broker)
                          .out()
                          .lines())
                  .containsExactlyElementsOf(closed(replay.out())));
      String metrics = run.awaitNote("HTTP:") + "/metrics";
      for (String outcome : List.of("incomplete", "rejected")) {
        String count =
            matches("(\\d+) " + outcome, counts(replay)).findFirst().orElseThrow().group(1);
        Eventually.holds(
            () -> {
              String counted =
                  matches("outcome=\"" + outcome + "\"} (.*)", get(metrics))
                      .findFirst()
                      .orElseThrow()
                      .group(1);
              // A transaction that is tried again counts again.
              assertThat(Double.parseDouble(counted))
                  .isGreaterThanOrEqualTo(Double.parseDouble(count));
            });
      }
    }
  }

  @Test
  void anUnreachableBrokerIsNamed() throws Exception {
    String config =
        write(
            "monitor.yaml",
            List.of(
                YAML
                    + "kafka: {properties: {default.api.timeout.ms: 500, request.timeout.ms: 500}}"));
    // A socket of the test's own, which never answers.
    try (ServerSocket mute = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      String address = Ports.LOOPBACK + ":" + mute.getLocalPort();

      CommandRun result = CommandRun.run("tail", "-c", config, "--bootstrap", address);

      assertThat(result.status()).isEqualTo(1);
      assertThat(result.err())
          .contains("cannot reach a Kafka broker at " + address)
          .hasLineCount(1);
    }
  }

  @Test
  void wrongUsageOrInputIsStatusTwoWithoutAStackTrace() throws Exception {
    String config = write("monitor.yaml", List.of(YAML));
    String file = write("a.csv", List.of("site,time,lon,lat,rh,temp", "a,1,1,1,1,1"));

    assertThat(
            List.of(
                CommandRun.run(),
                CommandRun.run("replay", "-c", config),
                CommandRun.run("replay", file, "-c", config),
                CommandRun.run("replay", file, "-c", "none.yaml")))
        .allMatch(
            result ->
                result.status() == 2 && result.out().isEmpty() && !result.err().contains("\tat "));
  }

  /** The metrics that the Grafana dashboard and the Prometheus rules read. */
  private static List<String> deployedMetrics() throws IOException {
    JsonNode dashboard =
        new JsonMapper().readTree(Needs.ROOT.resolve("deploy/grafana/driftmap.json").toFile());
    String queries =
        dashboard.findValuesAsText("expr")
            + Files.readString(Needs.ROOT.resolve("deploy/prometheus/rules.yaml"));
    List<String> names =
        matches("\\b(driftmap|kafka|jvm|process)_\\w+", queries)
            .map(name -> "\n" + name.group())
            .distinct()
            .toList();
    assertThat(names).hasSizeGreaterThan(10);
    return names;
  }

  /** The line that accounts for the readings. */
  private static String counts(CommandRun replay) {
    return matches("(?m)^\\d+ readings:.*", replay.err()).findFirst().orElseThrow().group();
  }

  private static List<String> closed(String events) {
    return events
        .lines()
        .filter(line -> !EventCodec.decode(line.getBytes(UTF_8)).time().isAfter(LAST_CLOSED))
        .toList();
  }

  private static List<String> molene() throws IOException {
    try (InputStream file =
        new GZIPInputStream(Files.newInputStream(Needs.data("molene.csv.gz")))) {
      return new ArrayList<>(new String(file.readAllBytes(), UTF_8).lines().toList());
    }
  }

  private static Stream<MatchResult> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results();
  }

  private static String get(String url) throws IOException {
    try (InputStream body = URI.create(url).toURL().openStream()) {
      return new String(body.readAllBytes(), UTF_8);
    }
  }

  private static Object[] with(String[] options, String... command) {
    return Stream.concat(Stream.of(command), Stream.of(options)).toArray();
  }

  private String write(String name, List<String> lines) throws IOException {
    return Files.write(directory.resolve(name), lines).toString();
  }
}
