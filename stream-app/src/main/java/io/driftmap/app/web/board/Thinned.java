package io.driftmap.app.web.board;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A history of bounded size. It keeps its first and last entries, and more of those that are recent
 * or near a time of interest.
 */
final class Thinned<T> {
  record Entry<T>(Instant time, T value) {}

  private final List<Entry<T>> entries = new ArrayList<>();

  /** Adds an entry. Any that is not earlier is from before a reset, or a clock that jumped. */
  void add(Instant time, T value, int capacity, long[] sortedInterestMs) {
    while (last().filter(entry -> !entry.time().isBefore(time)).isPresent()) {
      entries.remove(entries.size() - 1);
    }
    entries.add(new Entry<>(time, value));
    while (entries.size() > Math.max(2, capacity)) {
      entries.remove(leastMissed(sortedInterestMs));
    }
  }

  /** Changes the entry of this time, if that is kept. */
  void revise(Instant time, UnaryOperator<T> change) {
    entries.replaceAll(
        entry ->
            entry.time().equals(time) ? new Entry<>(time, change.apply(entry.value())) : entry);
  }

  List<Entry<T>> entries() {
    return entries;
  }

  Optional<Entry<T>> last() {
    return entries.isEmpty() ? Optional.empty() : Optional.of(entries.get(entries.size() - 1));
  }

  /** The last entry at or before a time, or else the first. */
  Optional<Entry<T>> at(Instant time) {
    return entries.stream()
        .filter(entry -> !entry.time().isAfter(time))
        .reduce((earlier, later) -> later)
        .or(() -> entries.stream().findFirst());
  }

  /** The entry whose loss leaves the least gap, for its distance from now or a time of interest. */
  private int leastMissed(long[] interestMs) {
    double newest = millis(entries.size() - 1);
    double span = newest - millis(0);
    int least = 1;
    double smallest = Double.MAX_VALUE;
    for (int at = 1, next = 0; at < entries.size() - 1; at++) {
      double time = millis(at);
      while (next < interestMs.length && (double) interestMs[next] < time) {
        next++;
      }
      double after =
          next < interestMs.length ? Math.min(newest, (double) interestMs[next]) : newest;
      double distance =
          next > 0 ? Math.min(after - time, time - (double) interestMs[next - 1]) : after - time;
      double gap = (millis(at + 1) - millis(at - 1)) / (distance + span / 32);
      if (gap < smallest) {
        smallest = gap;
        least = at;
      }
    }
    return least;
  }

  private double millis(int at) {
    return (double) entries.get(at).time().toEpochMilli();
  }
}
