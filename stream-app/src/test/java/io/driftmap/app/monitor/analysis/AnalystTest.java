package io.driftmap.app.monitor.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftmap.app.config.Config;
import io.driftmap.app.monitor.watch.HopReport;
import io.driftmap.app.monitor.watch.Watcher;
import io.driftmap.app.monitor.window.Window;
import io.driftmap.app.testing.AllAnalyses;
import io.driftmap.app.testing.Recording;
import io.driftmap.app.testing.Windows;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.Fit;
import io.driftmap.schemas.ZonesChanged;
import io.driftmap.simulator.scenario.Scenario;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AnalystTest {
  static List<AllAnalyses.Case> cases() {
    return AllAnalyses.CASES;
  }

  @ParameterizedTest
  @MethodSource("cases")
  void oneChangeGivesOneEvent(AllAnalyses.Case each) {
    assertThat(told(each))
        .singleElement()
        .satisfies(
            event ->
                assertThat(Duration.between(Scenario.START, event.time()).toHours())
                    .isGreaterThan(AllAnalyses.ONSET));
  }

  @Test
  void whenZonesMergeTheLargerKeepsItsId() {
    List<Event> told =
        told(
            new AllAnalyses.Case(
                "zones", "{}", "{term: temp, at: 0, until: 100, size: 3, share: 0.35}"));

    assertThat(told).hasSize(1);
    ZonesChanged merged = (ZonesChanged) told.get(0).data();
    assertThat(merged.change()).isEqualTo(ZonesChanged.Change.MERGED);
    assertThat(merged.before())
        .hasSize(2)
        .contains(new ZonesChanged.Zone(merged.after().get(0).id(), 26));
  }

  @Test
  void aSlopeThatStopsMatteringIsTold() {
    assertThat(
            told(
                new AllAnalyses.Case(
                    "relevance", "{}", "{term: wind, at: 0, until: 100, size: 3, share: 0.35}")))
        .singleElement()
        .extracting(Event::summary)
        .asString()
        .startsWith("wind ceased to matter");
  }

  @Test
  void aShiftOfTheWholeNetworkChangesNoZone() {
    assertThat(told(new AllAnalyses.Case("zones", "{}", "{term: temp, at: 100, size: 3}")))
        .isEmpty();
  }

  @Test
  void aWatcherRestoredAtEveryHopGivesTheSameReports() {
    Config config =
        config("zones: {}, relevance: {every: 3}, spillover: {every: 8}, curve: {regime: wind}");
    Watcher steady = Watcher.start(config, "n");
    byte[] saved = steady.save();
    for (Window window : Windows.of(config, AllAnalyses.CASES.get(0).readings())) {
      Watcher restored = Watcher.restore(config, "n", saved);
      HopReport report = restored.close(window);
      saved = restored.save();
      assertThat(report).isEqualTo(steady.close(window));
    }
    assertThat(Watcher.restore(config("zones: {}"), "n", saved).save().length)
        .isLessThan(saved.length);
  }

  @Test
  void anUnsuitableWindowGivesAMessageAndTheMainModelGoesOn() {
    List<Fit> fits =
        Recording.replay(
                config("curve: {regime: absent}, relevance: {family: binomial}"),
                AllAnalyses.readings("").subList(0, 1200))
            .fits;

    assertThat(fits.size()).isGreaterThan(25);
    assertThat(fits.stream().map(Fit::analyses).filter(Objects::nonNull))
        .isNotEmpty()
        .allSatisfy(
            json ->
                assertThat(json)
                    .contains("binomial response lies from 0 to 1", "has a number for absent"));
  }

  private static List<Event> told(AllAnalyses.Case each) {
    return Recording.replay(Config.parse(each.yaml(), "test.yaml"), each.readings()).events.stream()
        .filter(event -> event.type().equals(each.type()))
        .toList();
  }

  private static Config config(String analyses) {
    return Config.parse(AllAnalyses.YAML.formatted(analyses), "test.yaml");
  }
}
