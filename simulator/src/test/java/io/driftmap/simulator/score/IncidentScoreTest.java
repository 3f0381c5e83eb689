package io.driftmap.simulator.score;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.within;

import io.driftmap.schemas.CoefficientChanged;
import io.driftmap.schemas.CoefficientChanged.Extent;
import io.driftmap.schemas.CoefficientChanged.Outline;
import io.driftmap.schemas.CoverageChanged;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.EventData;
import io.driftmap.schemas.IncidentChanged;
import io.driftmap.schemas.IncidentChanged.State;
import io.driftmap.schemas.SensorChanged;
import io.driftmap.schemas.SpreadChanged;
import io.driftmap.simulator.score.Score.Finding;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class IncidentScoreTest {
  private static final List<String> REGION = List.of("a", "b");
  private static final Planted EPISODE =
      Planted.episode("n", "intercept", hop(100), 2, REGION, 9).until(hop(124));

  @Test
  void anEpisodeAndItsReturnAreOneIncident() {
    Score score =
        score(
            EPISODE,
            shift(101, "i", 2, null),
            incident(101, "i", State.OPENED),
            shift(127, "i", -2, null),
            incident(127, "i", State.ENDED));
    assertThat(score.findings().get(0))
        .extracting(Finding::delay, Finding::incidents, Finding::endDelay)
        .containsExactly(1.0, 1, 3.0);
    assertThat(score.falseAlerts()).isEmpty();
    assertThat(score.repeats()).isEmpty();
  }

  @Test
  void aReturnThatIsANewAlarmIsASecondIncident() {
    Score score =
        score(
            EPISODE,
            shift(101, "i", 2, null),
            incident(110, "i", State.ACCEPTED),
            shift(127, "j", -2, null));
    assertThat(score.findings().get(0).incidents()).isEqualTo(2);
    assertThat(score.findings().get(0).endDelay()).isInfinite();
    assertThat(score.repeats()).hasSize(1);
  }

  @Test
  void aLateRevisionOfTheSameIncidentIsARepeatAndNoFalseAlert() {
    Planted lasting = Planted.shift("n", "intercept", hop(100), hop(100), 2, REGION, 9);
    Event revision = shift(300, "i", 3, null);
    Event another = shift(310, "j", 3, null);
    Event opposite = shift(320, "i", -3, null);
    Score score = score(lasting, shift(101, "i", 2, null), revision, another, opposite);
    assertThat(score.repeats()).containsExactly(revision);
    assertThat(score.falseAlerts()).containsExactly(another, opposite);
  }

  @Test
  void aFalseIncidentCountsItsEventsAndNotItself() {
    Score score =
        score(
            EPISODE,
            shift(150, "i", 2, null),
            incident(150, "i", State.OPENED),
            shift(50, "j", -2, null),
            spread(60, "k", 3),
            coverage(70, "l", CoverageChanged.State.LOST));
    assertThat(score.misses()).isEqualTo(1);
    assertThat(score.falseAlerts()).hasSize(4);
  }

  @Test
  void aSpreadThatIsAlsoReportedAsAShiftAndAFaultHasTheWrongKindAndBlame() {
    Planted spread = Planted.spread("n", hop(100), hop(100), 3, REGION, 9).until(hop(160));
    Score score =
        score(
            spread,
            spread(105, "i", 2.4),
            shift(106, "j", 1, null),
            suspect(107, "rh"),
            suspect(140, "rh"));
    Finding finding = score.findings().get(0);
    assertThat(finding.sizeError()).isCloseTo(-0.2, within(1e-9));
    assertThat(finding)
        .extracting(Finding::wrongKind, Finding::blamed, Finding::incidents)
        .containsExactly(1, 1, 2);
    assertThat(score.falseAlerts()).hasSize(1);
  }

  @Test
  void anOutageIsLostAndRestored() {
    Planted outage = Planted.outage("n", hop(100), REGION, 9).until(hop(130));
    Score score =
        score(
            outage,
            coverage(103, "i", CoverageChanged.State.LOST),
            coverage(132, "i", CoverageChanged.State.RESTORED));
    assertThat(score.findings().get(0))
        .extracting(Finding::delay, Finding::overlap, Finding::endDelay)
        .containsExactly(3.0, 1.0, 2.0);
    assertThat(score.falseAlerts()).isEmpty();
  }

  @Test
  void aFaultNamesItsColumn() {
    Planted fault = Planted.fault("n", "a", hop(100), hop(100), "stuck").inValue("temp");
    assertThat(score(fault, suspect(110, "temp")).findings().get(0).value()).isEqualTo("temp");
  }

  @Test
  void theRegionOfMovingSensorsIsJudgedByItsGround() throws IOException {
    Planted moved =
        Planted.shift("n", "intercept", hop(100), hop(100), 2, List.of("z"), 9).within(square(0));
    assertThat(score(moved, shift(104, "i", 2, square(0.5))).findings().get(0).overlap())
        .isCloseTo(1 / 3.0, within(0.02));
    Truth truth = truth(moved.until(hop(200)).inValue("rh"));
    assertThat(TruthFile.read(TruthFile.write(truth).getBytes(UTF_8))).isEqualTo(truth);
  }

  @Test
  void aTruthOfTheFirstReleaseIsRead() throws IOException {
    String file =
        """
        {"version": 1, "start": "1970-01-01T00:00:00Z", "end": "1970-01-23T02:00:00Z",
         "hop": "PT1H", "window": "PT10H", "networks": 1,
         "planted": [{"kind": "fault", "network": "n", "subject": "a",
           "onset": "1970-01-05T04:00:00Z", "complete": "1970-01-05T04:00:00Z", "size": 0.0,
           "sensors": [], "regional": false, "description": "sensor a is stuck"}]}""";
    assertThat(TruthFile.read(file.getBytes(UTF_8)))
        .isEqualTo(truth(Planted.fault("n", "a", hop(100), hop(100), "stuck")));
    assertThatIOException()
        .isThrownBy(() -> TruthFile.read(file.replace("onset", "x").getBytes(UTF_8)))
        .withMessageContaining("onset");
  }

  private static Score score(Planted planted, Event... events) {
    return Score.of(truth(planted), List.of(events));
  }

  private static Truth truth(Planted planted) {
    return new Truth(
        hop(0), hop(530), Duration.ofHours(1), Duration.ofHours(10), 1, List.of(planted));
  }

  private static Outline square(double west) {
    double east = west + 1;
    return new Outline(
        "MultiPolygon",
        List.of(
            List.of(
                List.of(
                    List.of(west, 0.0),
                    List.of(east, 0.0),
                    List.of(east, 1.0),
                    List.of(west, 1.0),
                    List.of(west, 0.0)))));
  }

  private static Event shift(int hop, String incident, double size, Outline outline) {
    return at(
        hop,
        new CoefficientChanged(
            "intercept",
            0.5,
            0,
            size,
            new CoefficientChanged.Interval(size, size),
            size,
            List.of(0.5),
            hop(hop - 1),
            CoefficientChanged.Pace.ABRUPT,
            Extent.REGION,
            2,
            REGION,
            outline,
            "",
            incident));
  }

  private static Event incident(int hop, String id, State state) {
    return at(
        hop,
        new IncidentChanged(
            id,
            state,
            IncidentChanged.Kind.COEFFICIENT,
            hop(100),
            Extent.REGION,
            2,
            REGION,
            null,
            "intercept",
            2,
            ""));
  }

  private static Event spread(int hop, String id, double after) {
    return at(
        hop, new SpreadChanged(id, 1, after, hop(hop - 1), Extent.REGION, 2, REGION, null, ""));
  }

  private static Event coverage(int hop, String id, CoverageChanged.State state) {
    return at(
        hop, new CoverageChanged(id, state, hop(hop - 1), Extent.REGION, 2, REGION, null, ""));
  }

  private static Event suspect(int hop, String value) {
    return at(hop, new SensorChanged("a", SensorChanged.State.SUSPECT, "stuck", "", value));
  }

  private static Event at(int hop, EventData data) {
    return Event.of("m", "n", hop(hop), data);
  }

  private static Instant hop(int hop) {
    return Instant.EPOCH.plus(Duration.ofHours(hop));
  }
}
