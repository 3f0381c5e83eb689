package io.driftmap.app.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftmap.app.monitor.intake.clock.Hops;
import io.driftmap.app.monitor.settings.Settings;
import io.driftmap.app.monitor.state.store.MemoryStorage;
import io.driftmap.app.monitor.state.store.Storage;
import io.driftmap.app.testing.Feed;
import io.driftmap.app.testing.Recording;
import io.driftmap.schemas.BadObservationException;
import io.driftmap.schemas.CommandAnswer;
import io.driftmap.schemas.CommandApplied;
import io.driftmap.schemas.CommandRefused;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.EventData;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.OperatorCommand;
import io.driftmap.schemas.OperatorCommand.Action;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Commands in a network whose clock jumps ahead, and comes back. */
class CommandsInJumpsTest {
  private static final int SENSORS = 12;
  private static final int AHEAD = 5000;

  private final Settings settings = Settings.of(Feed.CONFIG);
  private final Storage storage = new MemoryStorage();
  private final Recording live = new Recording();
  private final List<Observation> sent = new ArrayList<>();
  private Monitor monitor = new Monitor(settings, "n", storage, live);

  @Test
  void aSilenceGivenDuringAJumpHoldsAfterIt() throws Exception {
    read(0, 30);
    read(AHEAD, AHEAD + 6);
    command(Action.SILENCE, "s1", Hops.NONE);
    close();
    read(30, 45);

    assertThat(live.events).anyMatch(event -> event.summary().contains("its clock had jumped"));
    assertThat(live.answers).hasSize(1);
    assertThat(unsilence()).isInstanceOf(CommandApplied.class);
  }

  @Test
  void oneWhoseTimeAJumpPassedActsAgainAtThatTime() throws Exception {
    read(0, 30);
    command(Action.SILENCE, "s1", Feed.hour(50).toEpochMilli());
    read(AHEAD, AHEAD + 6);
    read(30, 45);
    assertThat(unsilence()).isInstanceOf(CommandRefused.class);
    read(45, 60);
    assertThat(unsilence()).isInstanceOf(CommandApplied.class);
    assertThat(live.answers).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void aReplayRepeatsThem(long seed) throws Exception {
    Random random = new Random(seed);
    List<Action> actions = List.of(Action.SILENCE, Action.UNSILENCE, Action.RECALIBRATED);
    read(0, 30);
    for (int hour = 30; hour < 150; hour += 10) {
      int ahead = AHEAD + 50 * random.nextInt(100);
      for (int from : random.nextBoolean() ? List.of(hour) : List.of(ahead, hour)) {
        read(from, from + (from == hour ? 10 : 6));
        long timeMs =
            random.nextInt(3) == 0
                ? Feed.hour(hour + random.nextInt(40)).toEpochMilli()
                : Hops.NONE;
        command(actions.get(random.nextInt(3)), "s" + random.nextInt(2), timeMs);
        close();
      }
    }
    read(150, 200);

    Recording replay = new Recording();
    Driver driver = new Driver(Feed.CONFIG, replay);
    live.answers.forEach(driver::cue);
    sent.forEach(driver::accept);
    assertThat(live.answers).anyMatch(cue -> cue.returnedMs() != Hops.NONE);
    assertThat(replay.events).containsExactlyElementsOf(live.events);
    assertThat(replay.fits.equals(live.fits)).as("the same fits").isTrue();
  }

  /** It is refused unless the silence is in force. */
  private EventData unsilence() {
    command(Action.UNSILENCE, "s1", Hops.NONE);
    close();
    return live.events.stream()
        .map(Event::data)
        .filter(CommandAnswer.class::isInstance)
        .reduce((older, newer) -> newer)
        .orElseThrow();
  }

  private void read(int from, int to) throws BadObservationException {
    for (Observation reading : Feed.of("n", SENSORS, from, to)) {
      sent.add(reading);
      monitor.accept(settings.layout().read(reading, 0, 0));
    }
    close();
  }

  private void command(Action action, String sensor, long timeMs) {
    monitor.file(
        "",
        new OperatorCommand("n", action, null, List.of(sensor), null, null, null, null),
        timeMs);
  }

  /** Closes what is due, and restarts. */
  private void close() {
    do {
      DueHops.close(monitor);
    } while (monitor.resume());
    monitor.save();
    monitor = new Monitor(settings, "n", storage, live);
  }
}
