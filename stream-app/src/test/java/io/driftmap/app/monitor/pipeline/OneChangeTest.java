package io.driftmap.app.monitor.pipeline;

import static io.driftmap.app.monitor.pipeline.Fixtures.only;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.driftmap.schemas.CoefficientChanged;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.SensorChanged;
import io.driftmap.schemas.SpreadChanged;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** In each case the effect of temp turns from -2 to -1 at S12 to S19, at noon on 13 March. */
class OneChangeTest {
  private static final Instant ONSET = Instant.parse("2024-03-13T12:00:00Z");
  private static final List<String> EAST =
      IntStream.range(12, 20).mapToObj(at -> "S" + at).toList();

  @ParameterizedTest
  @ValueSource(
      strings = {"slope-shift-told-as-levels", "interval-gets-shorter", "sensor-taken-indoors"})
  void itIsOneIncidentOfThatSlopeAndIsRevisedToTheTruth(String name) {
    List<Event> events = Case.named(name, "").events();
    List<Event> told =
        events.stream()
            .filter(e -> e.data() instanceof CoefficientChanged && e.time().isAfter(ONSET))
            .toList();

    List<CoefficientChanged> shifts = only(CoefficientChanged.class, told);
    assertThat(shifts).extracting(CoefficientChanged::term).containsOnly("temp");
    assertThat(shifts)
        .extracting(CoefficientChanged::incident)
        .containsOnly(shifts.get(0).incident());
    assertThat(told.get(0).time()).isBeforeOrEqualTo(ONSET.plusSeconds(6 * 3600));
    CoefficientChanged last = shifts.get(shifts.size() - 1);
    assertThat(last.after()).isCloseTo(-1, within(0.25));
    assertThat(last.sensors()).isSubsetOf(EAST).hasSizeGreaterThanOrEqualTo(7);
    assertThat(only(SpreadChanged.class, events)).isEmpty();
  }

  @Test
  void aSensorTakenIndoorsIsNamedWithinADayAndLeftOut() {
    List<Event> faults =
        Case.named("sensor-taken-indoors", "").events().stream()
            .filter(e -> e.data() instanceof SensorChanged)
            .toList();

    assertThat(only(SensorChanged.class, faults))
        .extracting(SensorChanged::sensor)
        .containsExactly("S05");
    assertThat(faults.get(0).time()).isBefore(Instant.parse("2024-03-10T08:00:00Z"));
  }
}
