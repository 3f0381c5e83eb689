package io.driftmap.app.files;

import io.driftmap.schemas.Observation;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Joins the sorted rows of a long form into one observation for each sensor and time. */
final class Widener implements Consumer<Observation> {
  private final Consumer<Observation> sink;
  private final Map<String, Double> numbers = new HashMap<>();
  private final Map<String, String> labels = new HashMap<>();
  private @Nullable Observation latest;
  private long conflicts;

  Widener(Consumer<Observation> sink) {
    this.sink = sink;
  }

  @Override
  public void accept(Observation row) {
    if (latest != null && TimeSorter.ORDER.compare(latest, row) != 0) {
      flush();
    }
    latest = row;
    row.numbers()
        .forEach(
            (name, value) -> {
              Double earlier = numbers.put(name, value);
              conflicts += earlier == null || earlier.equals(value) ? 0 : 1;
            });
    labels.putAll(row.labels());
  }

  /** Gives the observation that is being joined. */
  void flush() {
    if (latest != null) {
      sink.accept(
          new Observation(
              latest.network(),
              latest.sensor(),
              latest.time(),
              latest.location(),
              numbers,
              labels));
    }
    latest = null;
    numbers.clear();
    labels.clear();
  }

  /** How many values were replaced by a different one of the same name, sensor and time. */
  long conflicts() {
    return conflicts;
  }
}
