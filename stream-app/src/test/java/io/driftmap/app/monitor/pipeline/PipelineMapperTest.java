package io.driftmap.app.monitor.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.driftmap.app.config.Config;
import io.driftmap.app.monitor.intake.window.Window;
import io.driftmap.app.monitor.state.Component;
import io.driftmap.app.monitor.state.NetworkSnapshot;
import io.driftmap.app.monitor.state.Snapshot;
import io.driftmap.app.monitor.state.store.Blob;
import io.driftmap.app.testing.Feed;
import io.driftmap.app.testing.Simulated;
import io.driftmap.app.testing.Windows;
import io.driftmap.schemas.CoefficientChanged;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.IncidentChanged;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.SelectionChanged;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PipelineMapperTest {
  private static final Simulated BUSY =
      Simulated.of(
          "busy",
          "quiet",
          """
          {sensors: 24, hops: 200, window: 16, quantiles: [0.5, 0.75], changes: [
            {kind: stuck, at: 60}, {kind: churn, at: 20, until: 50, share: 0.01},
            {kind: outage, at: 70, until: 90, share: 0.3},
            {term: wind, at: 125, size: 3, share: 0.5}, {term: temp, at: 170, size: -2}]}
          """,
          "");
  static final Config CONFIG = BUSY.config();
  static final List<Window> WINDOWS = windows();

  private static final String YAML =
      """
      model: {response: y, candidates: [x]}
      window: {length: 16h, hop: 1h}
      alerts: {}
      analyses: {zones: {}}
      """;
  private static final byte[] SAVED =
      Fixtures.savedAfter(Config.parse(YAML, "old"), StoredRun.FILLING.windows().subList(0, 50));

  @Test
  void savingAndRestoringOnEveryHopChangesNothing() {
    Pipeline steady = Pipeline.start(CONFIG, "n");
    byte[] saved = PipelineMapper.save(steady).toBytes();
    List<Event> events = new ArrayList<>();
    for (Window window : WINDOWS) {
      Pipeline restored = restore(CONFIG, saved).pipeline();
      HopReport report = steady.close(window);
      assertThat(restored.close(window)).isEqualTo(report);
      saved = PipelineMapper.save(restored).toBytes();
      assertThat(saved).isEqualTo(PipelineMapper.save(steady).toBytes());
      events.addAll(report.events());
    }
    assertThat(events.stream().map(Event::type).distinct()).hasSizeGreaterThanOrEqualTo(6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [x] | [x], lambda2: 3 | model.lambda2 changed, so the fit is
          [x] | [x], neighbours: 6 | model.neighbours changed, so the fit is
          16h | 12h | analyses.zones and window.length changed, so the fit and the zones analysis are
          [x] | [x], quantiles: [0.8] | model.quantiles changed, so the fit and the detectors are
          [x] | [x], transform: sqrt | model.transform changed, so the fit, the detectors and the zones analysis are
          alerts: {} | calendar: {cycles: [day]} | calendar.cycles changed, so the detectors are
          zones: {} | zones: {every: 2} | analyses.zones changed, so the zones analysis is
          """)
  void aChangedSettingRebuildsWhatDependsOnItAndNoMore(String from, String to, String reason) {
    PipelineMapper.Restored restored = restore(Config.parse(YAML.replace(from, to), "new"), SAVED);

    assertThat(restored.rebuilt()).contains(reason + " rebuilt; the stored readings are kept");
    Snapshot before = only(SAVED);
    Snapshot after = only(PipelineMapper.save(restored.pipeline()).toBytes());
    assertThat(body(after.fit())).isEqualTo(reason.contains("the fit") ? null : body(before.fit()));
    assertThat(body(after.detection()))
        .isEqualTo(reason.contains("the detectors") ? null : body(before.detection()));
  }

  @Test
  void otherSettingsRebuildNothing() {
    String yaml =
        YAML.replace("alerts: {}", "alerts: {minEffect: 1}").replace("zones", "relevance");

    assertThat(restore(Config.parse(yaml, "new"), SAVED).rebuilt()).isEmpty();
  }

  @Test
  void aRebuiltFitDecidesScopeAgainAndTheDetectorsNeedNoWarmUp() {
    Config config = Config.parse(YAML.replace("[x]", "[x], lambda2: 3"), "new");
    List<Event> events =
        Fixtures.eventsAfter(restore(config, SAVED).pipeline(), StoredRun.FILLING.windows(), 50);

    assertThat(events).hasSize(2).allMatch(event -> event.data() instanceof SelectionChanged);
  }

  @Test
  void aComponentFromALaterReleaseIsRebuiltAlone() {
    Snapshot old = only(SAVED);
    Component later = new Component(99, old.fit().settings(), old.fit().body());
    byte[] saved =
        NetworkSnapshot.of(
                new Snapshot(old.status(), old.features(), later, old.detection(), old.analyses()))
            .encode()
            .toBytes();

    assertThat(restore(Config.parse(YAML, "old"), saved).rebuilt().orElseThrow())
        .contains("version 99", "so the fit is rebuilt");
  }

  @Test
  void bytesThatAreDamagedOrFromALaterReleaseAreRefused() {
    Random random = new Random(1);
    for (int trial = 0; trial < 100; trial++) {
      byte[] cut = Arrays.copyOf(SAVED, random.nextInt(SAVED.length));
      byte[] flipped = SAVED.clone();
      flipped[random.nextInt(flipped.length)] ^= (byte) (1 << random.nextInt(8));
      assertThatIllegalArgumentException().isThrownBy(() -> restore(CONFIG, cut));
      assertThatIllegalArgumentException().isThrownBy(() -> restore(CONFIG, flipped));
    }
    byte[] later = SAVED.clone();
    later[3] = 5;
    assertThatIllegalArgumentException()
        .isThrownBy(() -> restore(CONFIG, later))
        .withMessageContaining("format 5");
  }

  /**
   * With {@code -Ddriftmap.writeFixtures=2}, writes each run's {@code *-2.bin} unless it exists.
   */
  @Test
  @EnabledIfSystemProperty(named = "driftmap.writeFixtures", matches = "\\d+")
  void writeFixtures() throws IOException {
    Path folder = Path.of("src/test/resources", getClass().getPackageName().split("\\.", -1));
    for (StoredRun run : StoredRun.values()) {
      Path file =
          folder.resolve(run.label + "-" + Integer.getInteger("driftmap.writeFixtures") + ".bin");
      if (Files.notExists(file)) {
        Files.write(
            file, Fixtures.savedAfter(run.config(), run.windows().subList(0, run.savedAfterHops)));
      }
    }
  }

  /**
   * Those numbered 3 and 4 are of format 2 too, with versions 2 and 3 of the detection. Number 5 is
   * format 3, 6 adds what operators have answered, 7 is format 4, and 9 has version 6 of the
   * detection.
   */
  @ParameterizedTest
  @CsvSource({
    "FILLING,2",
    "SHIFTED,2",
    "ANALYSED,2",
    "FILLING,3",
    "SHIFTED,3",
    "ANALYSED,3",
    "FILLING,4",
    "SHIFTED,4",
    "ANALYSED,4",
    "FILLING,5",
    "SHIFTED,5",
    "ANALYSED,5",
    "FILLING,6",
    "SHIFTED,6",
    "ANALYSED,6",
    "FILLING,7",
    "SHIFTED,7",
    "ANALYSED,7",
    "FILLING,9",
    "SHIFTED,9",
    "ANALYSED,9"
  })
  void aStoredStateOpensWholeAndRepeatsNothing(StoredRun run, int number) {
    PipelineMapper.Restored restored =
        restore(run.config(), Fixtures.read(run.label + "-" + number + ".bin"));
    List<Event> events =
        Fixtures.eventsAfter(restored.pipeline(), run.windows(), run.savedAfterHops);

    assertThat(restored.rebuilt()).isEmpty();
    assertThat(events)
        .isNotEmpty()
        .noneMatch(
            event -> event.summary().contains("is warming") || event.summary().contains("s40"));
    assertThat(Fixtures.only(CoefficientChanged.class, events))
        .hasSize(run == StoredRun.ANALYSED ? 1 : 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "shifted-2.bin",
        "shifted-3.bin",
        "shifted-4.bin",
        "shifted-5.bin",
        "shifted-6.bin",
        "shifted-7.bin",
        "shifted-9.bin"
      })
  void aStoredIncidentIsStillOpenAndEndsWhenItsChangeDoes(String fixture) {
    StoredRun run = StoredRun.SHIFTED;
    List<Window> normal = Windows.of(run.config(), Grid.readings(48, 180, (sensor, hour, x) -> 0));
    Pipeline pipeline = restore(run.config(), Fixtures.read(fixture)).pipeline();

    assertThat(
            Fixtures.only(
                IncidentChanged.class, Fixtures.eventsAfter(pipeline, normal, run.savedAfterHops)))
        .singleElement()
        .satisfies(
            end -> {
              assertThat(end.state()).isEqualTo(IncidentChanged.State.ENDED);
              assertThat(end.onset()).isEqualTo(Feed.hour(140));
              assertThat(end.term()).isEqualTo("x");
            });
  }

  private static byte[] body(Component component) {
    return component == null ? null : component.body().toBytes();
  }

  private static PipelineMapper.Restored restore(Config config, byte[] saved) {
    return PipelineMapper.restore(config, "n", Blob.of(saved), Map.of());
  }

  private static List<Window> windows() {
    List<Observation> readings = new ArrayList<>();
    BUSY.simulation().apply(1).run(readings::add);
    return Windows.of(CONFIG, readings);
  }

  private static Snapshot only(byte[] saved) {
    return NetworkSnapshot.decode(Blob.of(saved)).responses().values().iterator().next();
  }
}
