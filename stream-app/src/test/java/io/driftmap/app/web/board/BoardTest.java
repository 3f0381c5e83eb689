package io.driftmap.app.web.board;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.driftmap.app.map.Basemap;
import io.driftmap.app.monitor.Driver;
import io.driftmap.app.testing.Feed;
import io.driftmap.app.testing.SampleEvents;
import io.driftmap.app.testing.Town;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.Fit;
import io.driftmap.schemas.Forecast;
import io.driftmap.schemas.IncidentChanged;
import io.driftmap.schemas.Location;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.Scope;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BoardTest {
  @Test
  void aLongReplayIsThinnedToASizeThatCanBeMailedAndKeepsItsEnds() {
    Board board = Board.ofReplay(Feed.CONFIG);
    IntStream.rangeClosed(1, 2500).forEach(hour -> board.fit(fit(hour, 1000)));

    JsonNode track = board.network("n", null).orElseThrow().at("/quantiles/0");
    for (String column : List.of("times", "fieldTimes")) {
      assertThat(track.get(column).valueStream().map(JsonNode::asText))
          .hasSizeBetween(100, 1500)
          .startsWith(Feed.hour(1).toString())
          .endsWith(Feed.hour(2500).toString());
    }
    assertThat(board.whole(new Basemap(Feed.CONFIG.dashboard())).toString().length())
        .isLessThan(5_000_000);
  }

  @Test
  void aReadingThatIsReplacedWithinTheWindowIsShownWithItsLaterValue() {
    Board board = Board.live(Town.CONFIG);
    Driver driver = new Driver(Town.CONFIG, board);
    Town town = Town.of(1, (sensor, hour, x) -> 0);
    town.readings(0, 40).forEach(driver::accept);
    driver.accept(
        new Observation(
            "n",
            "s20",
            Feed.hour(30),
            Location.planar(4, 2),
            Map.of("x", 0.0, "y", 20.25),
            Map.of()));
    town.readings(40, 43).forEach(driver::accept);

    JsonNode series = board.series("n", null, Set.of("s20")).orElseThrow();
    int step =
        series
            .get("times")
            .valueStream()
            .map(JsonNode::asText)
            .toList()
            .indexOf(Feed.hour(30).toString());
    assertThat(series.get("observed").get(step).asDouble()).isEqualTo(20.25);
  }

  @Test
  void aFieldIsTheLastFitAtOrBeforeItsTimeAsGeoJson() {
    Board board = Board.live(Feed.CONFIG);
    IntStream.of(1, 3, 5).forEach(hour -> board.fit(fit(hour, 3)));

    JsonNode feature = board.field("n", null, 0.5, Feed.hour(4)).orElseThrow().at("/features/2");
    assertThat(feature)
        .hasToString(
            "{\"type\":\"Feature\",\"id\":\"s2\",\"geometry\":{\"type\":\"Point\",\"coordinates\":[2.0,7.0]},\"properties\":{\"x\":1.0}}");
    assertThat(board.field("n", null, 0.9, Feed.hour(4))).isEmpty();
  }

  @Test
  void theLevelIsShownInTheResponsesUnitAndSlopesAsFitted() {
    Board board = Board.live(Feed.CONFIG);
    List<Fit.Term> terms =
        List.of(
            new Fit.Term("intercept", Scope.LOCAL, 5, 1, 0),
            new Fit.Term("x", Scope.GLOBAL, 2, 0.5, 0));
    List<Fit.Sensor> sensors = List.of(new Fit.Sensor("s", Location.planar(0, 0), List.of(6.0)));
    board.fit(
        new Fit("n", 0.5, Feed.hour(1), 9, 1, true, 1, 1, terms, sensors)
            .withTransform(Fit.Transform.SQRT));

    JsonNode series = board.network("n", null).orElseThrow().at("/quantiles/0/terms");
    assertThat(
            Stream.of(
                    "/0/value/0",
                    "/0/lower/0",
                    "/0/upper/0",
                    "/0/low/0",
                    "/1/value/0",
                    "/1/upper/0")
                .map(path -> series.at(path).floatValue()))
        .containsExactly(25f, 9.2416f, 48.4416f, 36f, 2f, 2.98f);
    JsonNode field = board.field("n", null, 0.5, Feed.hour(1)).orElseThrow();
    assertThat(field.at("/terms/0/value").asDouble()).isEqualTo(25);
    assertThat(field.at("/features/0/properties/intercept").asDouble()).isEqualTo(36);
  }

  @Test
  void aSeriesIsTheMedianOfItsSensorsAndAMapAveragesTheirDepartures() {
    Board board = Board.live(Feed.CONFIG);
    board.fit(
        fit(1, 3)
            .withForecasts(
                List.of(forecast("a", 0, 14), forecast("b", 0, 9), forecast("c", 0, 10))));
    board.fit(fit(2, 3).withForecasts(List.of(forecast("a", 1, 110), forecast("c", 1, 8))));

    JsonNode series = board.series("n", null, Set.of("a", "b")).orElseThrow();
    assertThat(
            Stream.of("observed", "departure", "departureElsewhere", "reporting")
                .map(name -> series.get(name).toString()))
        .containsExactly("[11.5,110.0]", "[0.25,25.0]", "[0.0,-1.0]", "[2,1]");
    assertThat(board.readings("n", null, Feed.START, Instant.MAX).orElseThrow().get("departure"))
        .hasToString("[2.5,-0.5]");
    assertThat(board.readings("n", null, Instant.MAX, Feed.START).orElseThrow().get("departure"))
        .hasToString("[1.0,-0.5,0.0]");
  }

  @Test
  void readingsAreBoundedAndKeptDensestAroundAnIncident() {
    Board board = Board.ofReplay(Feed.CONFIG);
    for (int hour = 0; hour < 1500; hour++) {
      int now = hour;
      board.fit(
          fit(hour + 1, 3)
              .withForecasts(
                  IntStream.range(0, 1500).mapToObj(at -> forecast("s" + at, now, 10)).toList()));
      if (hour == 240) {
        board.event(
            Event.of(
                "plant", "n", Feed.hour(hour), SampleEvents.level("2020-01-11", "i", 2).data()));
      }
    }

    List<Long> hours =
        board
            .network("n", null)
            .orElseThrow()
            .get("readingTimes")
            .valueStream()
            .map(time -> Duration.between(Feed.START, Instant.parse(time.asText())).toHours())
            .toList();
    assertThat(hours).hasSizeLessThan(220);
    assertThat(hours.stream().filter(hour -> 180 < hour && hour < 280).count())
        .isGreaterThan(4 * hours.stream().filter(hour -> 800 < hour && hour < 900).count());
  }

  @Test
  void anIncidentKeepsAFallAndARiseApartAndAnUndoingIsNoFinding() {
    Board board = Board.live(Feed.CONFIG);
    Stream.of(
            SampleEvents.level("2020-03-01", "i", -3, "a", "b"),
            SampleEvents.incident("2020-03-01", "i", IncidentChanged.State.OPENED, -3, "a", "b"),
            SampleEvents.level("2020-03-02", "i", 2, "c"),
            SampleEvents.incident(
                "2020-03-02", "i", IncidentChanged.State.UPDATED, -3, "a", "b", "c"),
            SampleEvents.level("2020-03-03", "i", 3, "a", "b"),
            SampleEvents.incident("2020-03-03", "i", IncidentChanged.State.ENDED, 0, "a", "b", "c"))
        .forEach(board::event);

    JsonNode incident = board.network("north", null).orElseThrow().at("/incidents/0");
    assertThat(incident.get("findings").findValuesAsText("after")).containsExactly("-3.0", "2.0");
    assertThat(incident.get("regions").findValuesAsText("sensorCount")).containsExactly("2", "3");
    assertThat(incident.get("state").asText()).isEqualTo("ended");
  }

  @Test
  void aRiseAroundAFallIsAFindingOfItsOwn() {
    Board board = Board.live(Feed.CONFIG);
    board.event(SampleEvents.withEvidence(SampleEvents.level("2020-03-01", "i", -3, "a", "b")));
    board.event(SampleEvents.withEvidence(SampleEvents.level("2020-03-02", "i", 2)));
    board.event(SampleEvents.incident("2020-03-02", "i", IncidentChanged.State.UPDATED, 2));

    JsonNode findings = board.network("north", null).orElseThrow().at("/incidents/0/findings");
    assertThat(findings.findValuesAsText("after")).containsExactly("-3.0", "2.0");
  }

  @Test
  void anIncidentHasItsEventsHighestSeverityAndAGrownRegionItsOwnSize() {
    Board board = Board.live(Feed.CONFIG);
    board.event(SampleEvents.notice(SampleEvents.level("2020-03-01", "i", -3, "a")));
    assertThat(board.network("north", null).orElseThrow().at("/incidents/0/alertSeverity").asText())
        .isEqualTo("notice");

    board.event(
        SampleEvents.incident("2020-03-02", "i", IncidentChanged.State.UPDATED, -7, "a", "b"));
    board.event(SampleEvents.notice(SampleEvents.spread("2020-03-03", "i", "a")));

    JsonNode incident = board.network("north", null).orElseThrow().at("/incidents/0");
    assertThat(incident.get("alertSeverity").asText()).isEqualTo("page");
    assertThat(incident.get("severity").isNumber()).isTrue();
    assertThat(incident.get("findings").findValuesAsText("size")).containsExactly("-7.0");
  }

  /** The band is from 8 to 14, about 10. */
  private static Forecast forecast(String sensor, int hour, float observed) {
    return new Forecast(sensor, Location.planar(0, 0), Feed.hour(hour), observed, 10, 8, 14);
  }

  private static Fit fit(int hour, int sensors) {
    return new Fit(
        "n",
        0.5,
        Feed.hour(hour),
        sensors,
        1,
        true,
        1,
        1,
        List.of(
            new Fit.Term("intercept", Scope.GLOBAL, 1, Double.NaN, 0),
            new Fit.Term("x", Scope.LOCAL, 2, 0.1, 0)),
        IntStream.range(0, sensors)
            .mapToObj(
                at -> new Fit.Sensor("s" + at, Location.planar(at, 7), List.of(hour / (at + 1.0))))
            .toList());
  }

  @Test
  void aNetworksPageStopsGrowingThoughItsSensorsKeepChangingTheirIds() {
    Board board = Board.live(Feed.CONFIG);
    for (int hour = 0; hour < 200; hour++) {
      Instant time = Feed.hour(hour);
      board.fit(
          fit(hour + 1, 3)
              .withForecasts(
                  IntStream.range(20 * hour, 20 * hour + 40)
                      .mapToObj(
                          at ->
                              new Forecast("s" + at, Location.planar(at % 7, 0), time, 1, 1, 0, 2))
                      .toList()));
    }
    assertThat(board.network("n", null).orElseThrow().get("sensors").findValuesAsText("id"))
        .hasSize(540)
        .contains("s3480", "s4019");
  }
}
