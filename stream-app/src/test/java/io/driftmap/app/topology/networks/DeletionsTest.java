package io.driftmap.app.topology.networks;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftmap.app.monitor.Monitor;
import io.driftmap.app.monitor.settings.Settings;
import io.driftmap.app.monitor.state.store.MemoryStorage;
import io.driftmap.app.monitor.state.store.Storage;
import io.driftmap.app.testing.Feed;
import io.driftmap.app.testing.Recording;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeletionsTest {
  private final Settings settings = Settings.of(Feed.CONFIG);
  private final Storage storage = new MemoryStorage();
  private final List<Long> discarded = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void eachReadingIsRejectedOnceThroughSmallTransactionsAndRestarts(int seed) throws Exception {
    Monitor monitor = monitor("n", storage.within("old/"));
    List<Long> offsets = new ArrayList<>();
    for (var observation : Feed.of("n", 30, 0, 6)) {
      offsets.add((long) offsets.size());
      monitor.accept(settings.read(observation, 0, offsets.size() - 1, new Recording()));
    }
    monitor.save();
    storage.put("other/key", new byte[1]);

    Deletions deletions = open();
    deletions.add("n", "old/", true);
    Random random = new Random(seed);
    while (deletions.occupies("old/")) {
      int[] room = {2 + random.nextInt(9)};
      int before = discarded.size();
      deletions.proceed(() -> room[0]-- > 0);
      assertThat(discarded.size() - before).isLessThan(10);
      deletions = random.nextBoolean() ? open() : deletions;
    }

    assertThat(discarded).containsExactlyInAnyOrderElementsOf(offsets);
    assertThat(storage.keys("")).containsExactly("other/key");
  }

  @Test
  void goesOnFromTheFirstStoredFormat() throws Exception {
    Monitor monitor = monitor("n", storage.within("old/"));
    for (int sensor = 0; sensor < 5; sensor++) {
      monitor.accept(settings.read(Feed.reading("n", sensor, 0), 0, sensor, new Recording()));
    }
    monitor.save();
    storage.put("deleting/old/", HexFormat.of().parseHex("02" + "026e" + "06"));

    open().proceed(() -> true);

    assertThat(discarded).containsExactly(3L, 4L);
  }

  private Deletions open() {
    return new Deletions(
        storage,
        (name, state) -> monitor(name, state).unused(),
        (name, reading) -> discarded.add(reading.offset()));
  }

  private Monitor monitor(String name, Storage state) {
    return new Monitor(settings, name, state, new Recording());
  }
}
