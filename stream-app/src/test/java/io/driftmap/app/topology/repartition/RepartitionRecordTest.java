package io.driftmap.app.topology.repartition;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftmap.app.monitor.intake.reading.Reading;
import io.driftmap.app.monitor.intake.reading.ReadingLayout;
import io.driftmap.app.monitor.intake.reading.UnreadableStateException;
import io.driftmap.app.testing.Feed;
import io.driftmap.schemas.Location;
import io.driftmap.schemas.Observation;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RepartitionRecordTest {
  private static final ReadingLayout LAYOUT = new ReadingLayout(Feed.CONFIG.model());
  private static final Observation READING =
      new Observation(
          "n",
          "s",
          Instant.ofEpochMilli(1),
          Location.planar(0, 0),
          Map.of("y", 2.0),
          Map.of("x", "a"));

  /** The header, then the reading's name, time and origin, its four numbers, and its label. */
  private static final String VERSION_ONE =
      "0202026e0602" + "027302060e" + "0008" + "00".repeat(16) + "40" + "00".repeat(15) + "020261";

  @Test
  void readsVersionOne() {
    RepartitionRecord.Readings batch =
        (RepartitionRecord.Readings) RepartitionRecord.decode(HexFormat.of().parseHex(VERSION_ONE));

    assertThat(batch.partition()).isEqualTo(3);
    assertThat(batch.readings().get(0).offset()).isEqualTo(7);
    assertThat(LAYOUT.observation(batch.network(), batch.readings().get(0))).isEqualTo(READING);
    assertThat(RepartitionRecord.decode(HexFormat.of().parseHex("0200060e")))
        .isEqualTo(new RepartitionRecord.Mark(3, 7));
  }

  @Test
  void manyReadingsAreSplitUnderKafkasLimit() throws Exception {
    List<Reading> readings = Collections.nCopies(50_000, LAYOUT.read(READING, 0, 0));
    List<byte[]> records = new ArrayList<>();

    new RepartitionRecord.Readings("n", 0, true, readings).encode(records::add);

    assertThat(records).hasSizeGreaterThan(1).allMatch(record -> record.length < 300_000);
    assertThat(
            records.stream()
                .mapToInt(
                    r ->
                        ((RepartitionRecord.Readings) RepartitionRecord.decode(r))
                            .readings()
                            .size())
                .sum())
        .isEqualTo(readings.size());
  }

  @Test
  void aDamagedRecordIsReadOrRefusedAndNothingElse() {
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 20_000; trial++) {
      byte[] bytes = HexFormat.of().parseHex(VERSION_ONE);
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      try {
        assertThat(RepartitionRecord.decode(bytes)).isNotNull();
      } catch (UnreadableStateException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(2000, 19_999);
  }
}
