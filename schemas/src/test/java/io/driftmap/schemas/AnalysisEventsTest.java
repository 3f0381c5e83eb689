package io.driftmap.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class AnalysisEventsTest {
  @Test
  void eachMatchesTheSchemaAndReadsBack() {
    List<ZonesChanged.Zone> zones = List.of(new ZonesChanged.Zone(0, 9));
    List<EventData> all =
        List.of(
            new ZonesChanged(ZonesChanged.Change.MOVED, zones, zones, List.of("s"), 1, "It moved."),
            new RelevanceChanged(
                "t", RelevanceChanged.Change.BEGAN, 0, 1, List.of("s"), 1, "It began."),
            new SpilloverChanged("lag", SpilloverChanged.Change.LAG, 0, 0.5, "It rose."),
            new CurveChanged("t", List.of(new CurveChanged.Range("u", 0, 1)), 1, 2, "It bent."));
    for (EventData data : all) {
      Event event = Event.of("m", "n", Instant.EPOCH, data);
      Schemas.assertValid("event", EventCodec.encode(event));
      assertThat(EventCodec.decode(EventCodec.encode(event))).isEqualTo(event);
    }
  }
}
