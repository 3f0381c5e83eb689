package io.driftmap.app.study;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftmap.app.testing.SampleEvents;
import io.driftmap.schemas.CoefficientChanged.Extent;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.IncidentChanged;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class PanelCheckTest {
  @Test
  void theLockdownIsTheFirstNetworkWideFallThatBeganNearIt() {
    Event earlier = shift("2020-03-16", "2020-02-10", -1, Extent.NETWORK);
    Event rise = shift("2020-03-17", "2020-03-15", 1, Extent.NETWORK);
    Event regional = shift("2020-03-18", "2020-03-15", -1, Extent.REGION);
    Event lockdown = shift("2020-03-21", "2020-03-13", -1, Extent.NETWORK);
    assertThat(check("madrid-no2", earlier, rise, regional, lockdown))
        .isEqualTo("lockdown reported on 2020-03-21; changes in all: 4");
    assertThat(check("madrid-no2", regional)).contains("in a region only, on 2020-03-18");
    assertThat(check("madrid-no2", earlier, rise)).contains("not reported");
  }

  @Test
  void anAlertIsOnAHolidayByItsDateOrByItsLastHop() {
    Event firstYear = shift("2011-07-04", "2011-07-01", -1, Extent.NETWORK);
    Event onTheDay = shift("2012-07-04", "2012-07-01", -1, Extent.NETWORK);
    Event fromTheDay = shift("2012-07-05", "2012-07-01", -1, Extent.NETWORK);
    Event regional = shift("2012-07-05", "2012-07-01", -1, Extent.REGION);
    Event later = shift("2012-07-06", "2012-07-01", -1, Extent.NETWORK);
    assertThat(check("chicago-l", firstYear, onTheDay, fromTheDay, regional, later))
        .endsWith("after 12 months: 2");
    assertThat(check("australia-tmax", firstYear, later)).isEqualTo("changes after 14 months: 1");
  }

  @Test
  void theSmokeMustBeOpenAsARiseOnItsDay() {
    Event rise = SampleEvents.level("2015-08-18", "i", 1, "a", "b");
    Event ended = SampleEvents.incident("2015-08-20", "i", IncidentChanged.State.ENDED, 0, "a");
    assertThat(check("northwest-smoke-raw", rise)).endsWith("since 2015-08-18, at up to 2 sensors");
    assertThat(check("northwest-smoke", rise, ended, SampleEvents.level("2015-08-19", "j", -1)))
        .contains("not open");
  }

  private static String check(String name, Event... events) {
    return RecordedPanel.all().stream()
        .filter(panel -> panel.name().equals(name))
        .findFirst()
        .orElseThrow()
        .check()
        .of(new PanelEvents(midnight("2011-01-01"), List.of(events)));
  }

  private static Event shift(String day, String onset, double size, Extent extent) {
    String[] sensors = extent == Extent.REGION ? new String[] {"a"} : new String[0];
    return SampleEvents.level(day, midnight(onset), null, size, sensors);
  }

  private static Instant midnight(String day) {
    return Instant.parse(day + "T00:00:00Z");
  }
}
