package io.driftmap.app.topology.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.Map;
import org.junit.jupiter.api.Test;

class InputProgressTest {
  private static final long PATIENCE = InputProgress.PATIENCE.toNanos();

  private final MeterRegistry metrics = new SimpleMeterRegistry();
  private final InputProgress progress = new InputProgress(metrics);

  @Test
  void inputThatOnlyCreepsIsStalledUntilItMoves() {
    progress.advance(0, 59_000, 59_000);
    progress.check(ends(144_000), false, 0);
    progress.advance(0, 59_010, 10);
    progress.check(ends(144_000), false, PATIENCE - 1);
    assertThat(progress.isStalled()).isFalse();
    progress.check(ends(144_000), false, PATIENCE);
    assertThat(progress.isStalled()).isTrue();
    assertThat(metrics.get("driftmap.input.unread").gauge().value()).isEqualTo(84_990);

    progress.advance(0, 70_000, 10_990);
    progress.check(ends(144_000), false, 2 * PATIENCE);
    assertThat(progress.isStalled()).isFalse();
  }

  @Test
  void aTrickleThatIsAlwaysOneRecordAheadIsNoStall() {
    for (int step = 0; step < 5; step++) {
      progress.advance(0, step, 1);
      progress.check(ends(step + 1), false, step * PATIENCE);
      assertThat(progress.isStalled()).isFalse();
    }
  }

  /** The second partition is another instance's. */
  private static InputEnds.Snapshot ends(long first) {
    return new InputEnds.Snapshot(0, Map.of(0, first, 1, 1_000_000L));
  }
}
