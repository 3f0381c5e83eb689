package io.driftmap.app.monitor;

import static io.driftmap.app.testing.Feed.CONFIG;
import static io.driftmap.app.testing.Feed.hour;
import static org.assertj.core.api.Assertions.assertThat;

import io.driftmap.app.config.Config;
import io.driftmap.app.monitor.output.Refusal;
import io.driftmap.app.monitor.settings.Settings;
import io.driftmap.app.monitor.state.store.MemoryStorage;
import io.driftmap.app.monitor.state.store.Storage;
import io.driftmap.app.testing.Feed;
import io.driftmap.app.testing.Recording;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.Fit;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.Rejection.Reason;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WrongClocksTest {
  private static final int YEAR = 8760;
  private static final int SENSORS = 36;
  private static final Recording CLEAN = Recording.live(CONFIG, Feed.of("n", SENSORS, 0, 95));

  private final List<Observation> feed = new ArrayList<>();

  @Test
  void oneWrongDateFromMostSensorsChangesNothing() {
    Recording out = Recording.live(CONFIG, around(Feed.of("n", 19, YEAR, YEAR + 1)));

    assertThat(out.refusals).isEmpty();
    assertThat(out.events).isEqualTo(CLEAN.events);
    assertThat(out.fits).isEqualTo(CLEAN.fits);
  }

  @ParameterizedTest
  @CsvSource({"4, 96, 8760", "36, 40, 8760", "19, 4, 100"})
  void aClockThatJumpedComesBackWithWhatItHadLearned(int sensors, int hours, int to) {
    Recording out = Recording.live(CONFIG, around(Feed.of("n", sensors, to, to + hours)));

    List<String> said = out.events.stream().map(Event::summary).toList();
    assertThat(said).filteredOn(summary -> summary.contains("had jumped")).hasSize(1);
    assertThat(out.refusals).isEmpty();
    assertThat(out.events.stream().dropWhile(e -> !e.summary().contains("had jumped")).skip(1))
        .isEqualTo(CLEAN.events.stream().filter(e -> e.time().isAfter(hour(60))).toList())
        .extracting(Event::type)
        .contains("driftmap.coefficient.changed");
    assertThat(out.lastFit()).isEqualTo(CLEAN.lastFit());
  }

  @Test
  void aSecondWrongDateDoesNotHideWhereToComeBackTo() {
    List<Observation> wrong = Feed.of("n", SENSORS, YEAR, YEAR + 5);
    wrong.addAll(Feed.of("n", SENSORS, 2 * YEAR, 2 * YEAR + 5));

    assertThat(Recording.live(CONFIG, around(wrong)).lastFit()).isEqualTo(CLEAN.lastFit());
  }

  @Test
  void wrongDatesAtTheVeryStartAreUndoneToo() {
    feed.addAll(Feed.of("n", 4, YEAR, YEAR + 96));
    feed.addAll(Feed.of("n", SENSORS, 0, 95));

    Recording out = Recording.live(CONFIG, feed);

    assertThat(out.refusals).isEmpty();
    assertThat(out.lastFit()).isEqualTo(CLEAN.lastFit());
  }

  @Test
  void datesInThePastAreLateAndUndoNothing() {
    Recording out = Recording.live(CONFIG, around(Feed.of("n", SENSORS, -YEAR, -YEAR + 10)));

    assertThat(out.events).isEqualTo(CLEAN.events);
    assertThat(out.refusals).hasSize(10 * SENSORS).allMatch(r -> r.reason() == Reason.LATE);
  }

  @ParameterizedTest
  @CsvSource({"6, 15, 45", "24, 15, 18", "24, 0, 15"})
  void afterARealOutageABackfillOrASecondCopyIsOnlyLate(int sensors, int from, int to) {
    feed.addAll(Feed.of("n", 24, 0, 15));
    feed.addAll(Feed.of("n", 24, 60, 85));
    List<Observation> late = Feed.of("n", sensors, from, to);
    feed.addAll(late);
    feed.addAll(Feed.of("n", 24, 85, 90));

    Recording out = Recording.replay(CONFIG, feed);

    assertThat(out.events).noneMatch(event -> event.summary().contains("had jumped"));
    assertThat(out.refusals).hasSameSizeAs(late).allMatch(r -> r.reason() == Reason.LATE);
  }

  @Test
  void aLargeBackfillIsRejectedInPagesThroughRestarts() throws Exception {
    List<Observation> late = Feed.of("n", 60, 15, 50);
    feed.addAll(Feed.of("n", 200, 0, 15));
    feed.addAll(Feed.of("n", 200, 60, 65));
    feed.addAll(late);
    feed.addAll(Feed.of("n", 200, 65, 85));
    Settings settings = Settings.of(CONFIG);
    Storage storage = new MemoryStorage();
    Recording out = new Recording();
    Monitor monitor = new Monitor(settings, "n", storage, out);
    for (int offset = 0; offset < feed.size(); offset++) {
      monitor.accept(settings.read(feed.get(offset), 0, offset, out));
    }

    List<Integer> rejected = new ArrayList<>(List.of(out.refusals.size()));
    while (rejected.size() < 5) {
      monitor.save();
      monitor = new Monitor(settings, "n", storage, out);
      int[] room = {1};
      monitor.write(() -> room[0]-- > 0);
      rejected.add(out.refusals.size());
    }

    assertThat(rejected).containsExactly(0, 1000, 2000, late.size(), late.size());
    assertThat(out.refusals).extracting(Refusal::offset).doesNotHaveDuplicates();
    assertThat(monitor.waiting()).isZero();
  }

  @Test
  void readingsAheadOfTheClockWaitUpToALimit() {
    Config config = Config.parse(Feed.YAML + "limits: {waiting: 50}", "a.yaml");
    feed.addAll(Feed.of("n", 24, 0, 15));
    feed.addAll(Feed.of("n", 2, YEAR, YEAR + 40));
    feed.addAll(Feed.of("n", 24, 15, 20));

    Recording out = Recording.live(config, feed);

    assertThat(out.refusals)
        .hasSize(30)
        .allMatch(r -> r.reason() == Reason.LIMIT && r.message().contains("limits.waiting"));
    assertThat(out.lastFit()).returns(hour(18), Fit::time).returns(24 * 12, Fit::readings);
  }

  @Test
  void readingsAheadOfTheWallClockHaveTheirOwnReason() {
    Recording out = new Recording();
    Driver driver = new Driver(CONFIG, out);

    around(Feed.of("n", 4, YEAR, YEAR + 96)).forEach(o -> driver.accept(o, hour(95)));

    assertThat(out.events).isEqualTo(CLEAN.events);
    assertThat(out.refusals).hasSize(4 * 96).allMatch(r -> r.reason() == Reason.FUTURE);
  }

  private List<Observation> around(List<Observation> wrong) {
    feed.addAll(Feed.of("n", SENSORS, 0, 60));
    feed.addAll(wrong);
    feed.addAll(Feed.of("n", SENSORS, 60, 95));
    return feed;
  }
}
