package io.driftmap.app.topology.networks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.driftmap.app.config.Config;
import io.driftmap.app.monitor.intake.reading.ReadingLayout;
import io.driftmap.app.testing.Feed;
import io.driftmap.app.topology.repartition.RepartitionRecord;
import io.driftmap.app.topology.repartition.Signature;
import io.driftmap.app.topology.topics.SettingsRecord;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The bytes here are those of a released format, and never change. */
class StoredRecordsTest {
  private static final HexFormat HEX = HexFormat.of();

  @Test
  void readsABinding() {
    String text = "10" + HEX.formatHex("y from t".getBytes(UTF_8));
    byte[] stored =
        HEX.parseHex("02" + text + "04" + "0202740269" + "020e" + "02020a" + "04020c" + "026e");
    SettingsRecord binding =
        new SettingsRecord(
            2,
            "y",
            "t",
            Map.of("t", "i"),
            List.of(7L),
            new SettingsRecord.Cutoff(1, List.of(5L)),
            new SettingsRecord.Cutoff(2, List.of(6L)),
            "n");

    assertThat(SettingsRecord.decode(stored)).isEqualTo(binding);
    assertThat(binding.encode()).isEqualTo(stored);
    assertThat(SettingsRecord.decode(HEX.parseHex("02" + text)))
        .returns(0, SettingsRecord::sequence)
        .returns("t", SettingsRecord::input);
  }

  @Test
  void readsANetworksEntry() {
    byte[] stored = HEX.parseHex("02" + "02" + "04" + "0e" + "08" + "02" + "0271");

    NetworkEntry entry = NetworkEntry.decode(stored, 99);

    assertThat(List.of(entry.startedMs, entry.heardMs, entry.quarantine))
        .isEqualTo(List.of(1L, 4L, "q"));
    assertThat(entry.spans(Duration.ofMillis(5))).isTrue();
    assertThat(entry.spans(Duration.ofMillis(6))).isFalse();
    assertThat(entry.encode()).isEqualTo(stored);
  }

  @Test
  void readsAGapAndARequest() {
    assertThat(RepartitionRecord.decode(HEX.parseHex("020406020e")))
        .isEqualTo(new RepartitionRecord.Gap(3, 1, 7));
    assertThat(
            RepartitionRecord.decode(
                HEX.parseHex("0206" + "0269" + "0a5245534554" + "026e" + "0e" + "0273")))
        .isEqualTo(new RepartitionRecord.Query("i", new Signature(7, "s")));
  }

  @Test
  void onlyANetworkThatNeverFilledAWindowExpiresInADay() throws Exception {
    ReadingLayout layout = new ReadingLayout(Feed.CONFIG.model());
    NetworkEntry entry = NetworkEntry.start(0);
    NetworkEntry ofFirstRelease = NetworkEntry.decode(new byte[0], 0);
    Config never = Config.parse(Feed.YAML.replace("hop: 1h", "hop: 1h, expiry: never"), "a");

    entry.heard(List.of(layout.read(Feed.reading("n", 0, 0), 0, 0)), 0);
    assertThat(Expiry.limit(Feed.CONFIG.window(), entry)).contains(Duration.ofDays(1));
    assertThat(Expiry.limit(never.window(), entry)).isEmpty();

    entry.heard(List.of(layout.read(Feed.reading("n", 0, 12), 0, 0)), 0);
    assertThat(Expiry.limit(Feed.CONFIG.window(), entry)).contains(Duration.ofDays(90));
    assertThat(Expiry.limit(Feed.CONFIG.window(), ofFirstRelease)).contains(Duration.ofDays(90));
  }
}
