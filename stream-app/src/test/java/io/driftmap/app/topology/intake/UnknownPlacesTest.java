package io.driftmap.app.topology.intake;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftmap.schemas.Location;
import io.driftmap.schemas.Observation;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class UnknownPlacesTest {
  @Test
  void aSensorAtZeroZeroIsReportedOnce() {
    List<String> warnings = new ArrayList<>();
    UnknownPlaces places = new UnknownPlaces(warnings::add);
    for (Location at : List.of(Location.lonLat(0, 51), new Location(0, 0, false))) {
      places.see(new Observation("n", "fine", Instant.EPOCH, at, Map.of(), Map.of()));
    }
    Observation lost =
        new Observation("n", "lost", Instant.EPOCH, Location.lonLat(0, 0), Map.of(), Map.of());
    places.see(lost);
    places.see(lost);
    assertThat(warnings).singleElement().asString().contains("\"lost\"", "unknown place");
  }
}
