package io.driftmap.app.web.board;

import io.driftmap.schemas.Forecast;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One step's readings, each with what was expected of it. It never changes, so it needs no lock.
 */
final class StepReadings {
  static final List<String> COLUMNS = List.of("observed", "expected", "lower", "upper");

  static final int OBSERVED = 0;
  static final int EXPECTED = 1;
  private static final int LOWER = 2;
  private static final int UPPER = 3;

  final List<Site> sites;

  /** By sensor, then column. */
  private final float[] values;

  StepReadings(List<Site> sites, List<Forecast> forecasts) {
    this.sites = sites;
    values = new float[COLUMNS.size() * forecasts.size()];
    FloatBuffer out = FloatBuffer.wrap(values);
    forecasts.forEach(
        one -> out.put(one.observed()).put(one.expected()).put(one.lower()).put(one.upper()));
  }

  /** This step, of this time, with some readings replaced or added. */
  StepReadings correctedBy(Instant time, List<Forecast> later) {
    Map<String, Forecast> all = new TreeMap<>();
    for (int at = 0; at < sites.size(); at++) {
      Site site = sites.get(at);
      all.put(
          site.id(),
          new Forecast(
              site.id(),
              site.location(),
              time,
              value(at, OBSERVED),
              value(at, EXPECTED),
              value(at, LOWER),
              value(at, UPPER)));
    }
    later.forEach(one -> all.merge(one.sensor(), one, Forecast::correctedBy));
    List<Site> now =
        all.values().stream().map(one -> new Site(one.sensor(), one.location())).toList();
    return new StepReadings(now.equals(sites) ? sites : now, List.copyOf(all.values()));
  }

  float value(int sensor, int column) {
    return values[COLUMNS.size() * sensor + column];
  }

  /** Observed less expected, where the band's edges are -1 and 1; NaN if nothing was expected. */
  double departure(int sensor) {
    double expected = value(sensor, EXPECTED);
    double difference = value(sensor, OBSERVED) - expected;
    double above = value(sensor, UPPER) - expected;
    double below = expected - value(sensor, LOWER);
    // A band that is cut off at zero may have no lower half.
    double half = difference < 0 && below > 0 ? below : above;
    return half > 0 ? difference / half : Double.NaN;
  }

  /** The values as little-endian floats in Base64, for a report. */
  String packed() {
    ByteBuffer bytes =
        ByteBuffer.allocate(Float.BYTES * values.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asFloatBuffer().put(values);
    return Base64.getEncoder().encodeToString(bytes.array());
  }
}
