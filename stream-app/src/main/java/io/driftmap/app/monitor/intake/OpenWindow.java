package io.driftmap.app.monitor.intake;

import static io.driftmap.schemas.Rejection.Reason.INVALID;
import static io.driftmap.schemas.Rejection.Reason.LATE;
import static io.driftmap.schemas.Rejection.Reason.LIMIT;

import io.driftmap.app.config.Limits;
import io.driftmap.app.monitor.intake.clock.Hops;
import io.driftmap.app.monitor.intake.reading.Kinds;
import io.driftmap.app.monitor.intake.reading.Reading;
import io.driftmap.app.monitor.intake.reading.WindowRows;
import io.driftmap.app.monitor.intake.window.Window;
import io.driftmap.app.monitor.output.Refusal;
import io.driftmap.app.monitor.settings.Settings;
import io.driftmap.app.monitor.state.store.ReadingStore;
import io.driftmap.schemas.Rejection;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of a network's latest window, which moves on one hop at a time. */
public final class OpenWindow {
  private final Settings settings;
  private final String network;
  private WindowRows rows;

  /** For an operation that reads none. */
  public static final Supplier<Window> NONE =
      () -> {
        throw new IllegalStateException("no window is at hand");
      };

  private OpenWindow(Settings settings, String network, long endMs, List<Reading> stored) {
    this.settings = settings;
    this.network = network;
    long fromMs = settings.keptFromMs(endMs);
    rows =
        new WindowRows(settings.layout())
            .with(
                stored.stream()
                    .filter(r -> r.hasValues() && r.timeMs() >= fromMs)
                    .map(settings.layout()::adopt)
                    .sorted(Reading.ORDER)
                    .toList());
  }

  /** The window of a closed hop, from the stored readings of the hops up to it. */
  public static OpenWindow stored(
      Settings settings, String network, long endMs, ReadingStore readings) {
    List<Reading> stored = new ArrayList<>();
    if (endMs != Hops.NONE) {
      readings
          .hops()
          .subSet(settings.keptFromMs(endMs), false, endMs, true)
          .forEach(hopEndMs -> stored.addAll(readings.read(hopEndMs)));
    }
    return new OpenWindow(settings, network, endMs, stored);
  }

  public int size() {
    return rows.size();
  }

  static String lateness(Reading reading, long startMs) {
    return "its time, %s, is before the window's start, %s"
        .formatted(Instant.ofEpochMilli(reading.timeMs()), Instant.ofEpochMilli(startMs));
  }

  /**
   * The first hop whose window holds none of these rows, or {@code Long.MAX_VALUE} if none are
   * left.
   */
  public long emptiesAtMs() {
    Hops hops = settings.hops();
    return rows.isEmpty()
        ? Long.MAX_VALUE
        : hops.endMsAfter(hops.plusMs(rows.lastTimeMs(), hops.lengthMs()));
  }

  /** Moves on to a hop, at which these readings enter. */
  public Closing advance(long endMs, List<Reading> entering) {
    long startMs = settings.hops().windowStartMs(endMs);
    rows = rows.since(settings.keptFromMs(endMs));
    List<Refusal> refusals = new ArrayList<>();
    entering.replaceAll(
        reading -> reading.hasValues() ? settings.layout().adopt(reading) : reading);
    List<Reading> arrived = List.copyOf(entering);
    entering.removeIf(reading -> !reading.hasValues());
    entering.sort(Reading.ORDER);
    int offered = entering.size();
    entering.removeIf(r -> r.timeMs() < startMs && refuse(r, LATE, lateness(r, startMs), refusals));
    Optional<Kinds> mixed = mixed(entering);
    mixed.ifPresent(
        kinds ->
            entering.removeIf(
                r -> kinds.oddity(r).filter(why -> refuse(r, INVALID, why, refusals)).isPresent()));
    String excess = refuseExcess(entering, refusals);
    int before = rows.complete();
    rows = rows.with(entering);
    int used = rows.complete() - before;

    return new Closing(
        window(endMs, mixed),
        excess,
        entering.stream().takeWhile(r -> settings.hops().endMsAfter(r.timeMs()) < endMs).toList(),
        used,
        (int) entering.stream().filter(Reading::complete).count() - used,
        refusals,
        entering.size() < offered ? missing(arrived, entering) : new BitSet());
  }

  private static BitSet missing(List<Reading> arrived, List<Reading> accepted) {
    Set<Reading> kept = new HashSet<>(accepted);
    BitSet missing = new BitSet();
    IntStream.range(0, arrived.size())
        .filter(at -> arrived.get(at).hasValues() && !kept.contains(arrived.get(at)))
        .forEach(missing::set);
    return missing;
  }

  /** Makes the window of the hop that it last moved on to. */
  public Supplier<Window> current(long endMs) {
    return window(endMs, mixed(List.of()));
  }

  /** The tally of the kinds of value, if the rows and these differ in any. */
  private Optional<Kinds> mixed(List<Reading> entering) {
    if (!rows.areMixedWith(entering)) {
      return Optional.empty();
    }
    Kinds kinds = settings.layout().kinds();
    all(entering).forEach(kinds::add);
    return Optional.of(kinds);
  }

  private Supplier<Window> window(long endMs, Optional<Kinds> mixed) {
    WindowRows fitted =
        mixed.isEmpty()
            ? rows
            : new WindowRows(settings.layout())
                .with(rows.stream().filter(r -> mixed.get().oddity(r).isEmpty()).toList());
    Settings own = settings;
    return () ->
        own.preparation.apply(
            fitted.window(own.keptFromMs(endMs), endMs), own.hops().windowStartMs(endMs));
  }

  /** Refuses the readings that do not fit within the limits, and says why if there are any. */
  private @Nullable String refuseExcess(List<Reading> entering, List<Refusal> refusals) {
    Limits limits = settings.config().limits();
    String excess = null;
    if (rows.size() + entering.size() > limits.sensors()) {
      String why = beyond(limits.sensors(), "sensors");
      Set<String> sensors = new HashSet<>();
      all(entering)
          .map(Reading::sensor)
          .takeWhile(s -> sensors.size() < limits.sensors())
          .forEach(sensors::add);
      if (entering.removeIf(
          r -> !sensors.contains(r.sensor()) && refuse(r, LIMIT, why, refusals))) {
        excess = why;
      }
    }
    int room = Math.max(0, limits.readings() - rows.size());
    if (entering.size() > room) {
      String why = beyond(limits.readings(), "readings");
      List<Reading> surplus = entering.subList(room, entering.size());
      surplus.forEach(reading -> refuse(reading, LIMIT, why, refusals));
      surplus.clear();
      excess = why;
    }
    return excess;
  }

  private static String beyond(int limit, String what) {
    return "the window has more than %s %s; raise limits.%s, or split the network"
        .formatted(limit, what, what);
  }

  private Stream<Reading> all(List<Reading> entering) {
    return Stream.concat(rows.stream(), entering.stream());
  }

  /** An incomplete reading has had its outcome already. */
  private boolean refuse(
      Reading reading, Rejection.Reason reason, String why, List<Refusal> refusals) {
    return !reading.complete() || refusals.add(settings.refusal(network, reading, reason, why));
  }
}
