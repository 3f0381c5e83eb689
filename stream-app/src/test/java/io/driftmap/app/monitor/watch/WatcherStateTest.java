package io.driftmap.app.monitor.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.driftmap.app.config.Config;
import io.driftmap.app.monitor.window.Window;
import io.driftmap.app.study.AlertCase;
import io.driftmap.app.testing.Windows;
import io.driftmap.schemas.CoefficientChanged;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.StatusChanged;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class WatcherStateTest {
  /** The fixture was saved after this many of these windows. Neither may change. */
  private static final int SAVED_AT = 150;

  private static final AlertCase BUSY =
      AlertCase.of(
          "busy",
          "quiet",
          """
          {sensors: 24, hops: 200, window: 16, quantiles: [0.5, 0.75], changes: [
            {kind: stuck, at: 60}, {kind: churn, at: 20, until: 50, share: 0.01},
            {kind: outage, at: 70, until: 90, share: 0.3},
            {term: wind, at: 125, size: 3, share: 0.5}, {term: temp, at: 170, size: -2}]}
          """,
          "");
  private static final Config CONFIG = BUSY.config();
  private static final List<Window> WINDOWS = windows();

  @Test
  void savingAndRestoringOnEveryHopChangesNothing() {
    Watcher steady = Watcher.start(CONFIG, "n");
    byte[] saved = steady.save();
    List<Event> events = new ArrayList<>();
    for (Window window : WINDOWS) {
      Watcher restored = Watcher.restore(CONFIG, "n", saved);
      HopReport report = steady.close(window);
      assertThat(restored.close(window)).isEqualTo(report);
      saved = restored.save();
      assertThat(saved).isEqualTo(steady.save());
      events.addAll(report.events());
    }
    assertThat(events.stream().map(Event::type).distinct()).hasSize(4);
  }

  @Test
  void formatOneOpensWarmAndFindsTheNextShift() throws IOException {
    Watcher watcher = Watcher.restore(CONFIG, "n", fixture());
    List<Event> events = new ArrayList<>();
    WINDOWS.stream().skip(SAVED_AT).forEach(w -> events.addAll(watcher.close(w).events()));
    assertThat(events).noneMatch(event -> event.data() instanceof StatusChanged);
    assertThat(events)
        .filteredOn(event -> event.data() instanceof CoefficientChanged)
        .extracting(event -> ((CoefficientChanged) event.data()).term())
        .containsExactly("temp");
  }

  @Test
  void bytesThatAreCutShortOrFromALaterReleaseAreRefused() throws IOException {
    byte[] whole = fixture();
    new Random(1)
        .ints(100, 0, whole.length)
        .forEach(
            length ->
                assertThatIllegalArgumentException()
                    .isThrownBy(() -> Watcher.restore(CONFIG, "n", Arrays.copyOf(whole, length))));
    whole[3] = 2;
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Watcher.restore(CONFIG, "n", whole))
        .withMessageContaining("format 2");
  }

  private static byte[] fixture() throws IOException {
    try (InputStream in = WatcherStateTest.class.getResourceAsStream("watcher-1.bin")) {
      return in.readAllBytes();
    }
  }

  private static List<Window> windows() {
    List<Observation> readings = new ArrayList<>();
    BUSY.simulation().apply(1).run(readings::add);
    return Windows.of(CONFIG, readings);
  }
}
