package io.driftmap.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.driftmap.schemas.Rejection.Reason;
import java.time.Instant;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ObservationCodecTest {
  private static final Instant TIME = Instant.parse("2014-01-02T00:00:00Z");
  private static final String RECORD =
      """
      {"sensor":"007","time":"2014-01-02T00:00:00Z","lon":-3.1,"lat":48.4,"more":[{}],
       "values":{"rh":88,"soil":"clay","wet":true,"a":null,"b":NaN,"c":[1],"d":""}}""";

  @Test
  void readsARecordAndWritesItBack() throws Exception {
    Observation read = ObservationCodec.decode(RECORD.getBytes(UTF_8));

    assertThat(read)
        .isEqualTo(
            new Observation(
                "default",
                "007",
                TIME,
                Location.lonLat(-3.1, 48.4),
                Map.of("rh", 88.0, "wet", 1.0),
                Map.of("soil", "clay")));
    assertThat(ObservationCodec.decode(ObservationCodec.encode(read))).isEqualTo(read);
    Schemas.assertValid("observation", ObservationCodec.encode(read));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1388620800",
        "1388620800000",
        "1.3886208e9",
        "2014-01-02",
        "2014-01-02 00:00",
        "2014-01-02T01:00:00+01:00",
        "2014-01-02T05:30:00+0530",
        "2014-01-01 19:00:00-05",
        "2014-01-02T00:00:00.0004Z"
      })
  void readsTimes(String text) throws Exception {
    assertThat(ObservationFields.time(text)).isEqualTo(TIME);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "sensor"               | "name"              | INVALID   | the sensor is missing
          "007"                  | {}                  | INVALID   | must be text
          2014-01-02             | 2014-02-30          | INVALID   | neither ISO 8601
          "2014-01-02T00:00:00Z" | 1388620800000000000 | INVALID   | out of range
          48.4                   | 484                 | INVALID   | not degrees
          "lat"                  | "y"                 | INVALID   | location is missing
          007                    | \\ud800             | INVALID   | not valid Unicode
          ""}}                   | ""}                 | MALFORMED | not JSON
          ""}}                   | ""}}{}              | MALFORMED | more follows
          """)
  void saysWhatIsWrong(String good, String bad, Reason reason, String message) {
    assertRefused(RECORD.replace(good, bad), reason, message);
  }

  @Test
  void refusesWhatGoesBeyondALimit() {
    assertRefused(RECORD.replace("007", "7".repeat(257)), Reason.LIMIT, "the limit is 256");
    assertRefused(RECORD.replace("[{}]", "[".repeat(100)), Reason.LIMIT, "depth");
    assertRefused(RECORD + " ".repeat(ObservationCodec.MAX_BYTES), Reason.LIMIT, "bytes");
  }

  @Test
  void aDamagedRecordIsReadOrRefusedAndNothingElse() throws Exception {
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 20_000; trial++) {
      byte[] bytes = RECORD.getBytes(UTF_8);
      for (int edits = random.nextInt(3); edits >= 0; edits--) {
        bytes[random.nextInt(bytes.length)] =
            random.nextBoolean() ? (byte) random.nextInt() : bytes[random.nextInt(bytes.length)];
      }
      try {
        assertThat(ObservationCodec.decode(bytes).numbers().values()).allMatch(Double::isFinite);
      } catch (BadObservationException e) {
        Rejection.Origin origin = new Rejection.Origin("t", 0, trial);
        byte[] json =
            RejectionCodec.encode(Rejection.of(e.reason(), e.getMessage(), origin, bytes));
        assertThat(RejectionCodec.decode(json).original()).isEqualTo(bytes);
        refused++;
      }
    }
    assertThat(refused).isBetween(10_000, 19_999);
  }

  @Test
  void aRejectionCutsALongRecordAndSaysSo() {
    byte[] json =
        RejectionCodec.encode(
            Rejection.of(Reason.LIMIT, "long", new Rejection.Origin("t", 1, 2), new byte[100_000]));

    Schemas.assertValid("rejected", json);
    assertThat(RejectionCodec.decode(json).original()).hasSize(65_536);
    assertThat(RejectionCodec.decode(json).truncated()).isTrue();
  }

  private static void assertRefused(String record, Reason reason, String message) {
    assertThatExceptionOfType(BadObservationException.class)
        .isThrownBy(() -> ObservationCodec.decode(record.getBytes(UTF_8)))
        .withMessageContaining(message)
        .returns(reason, BadObservationException::reason);
  }
}
