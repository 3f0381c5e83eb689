package io.driftmap.app.monitor.analysis;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftmap.app.config.Config;
import io.driftmap.app.monitor.state.AnalysisState;
import io.driftmap.schemas.EventData;
import io.driftmap.solver.field.Readings;
import io.driftmap.solver.regression.UnsuitableException;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs one analysis when it is due, and keeps its control chart. Nothing that goes wrong in it
 * escapes.
 */
final class AnalysisRunner {
  private static final Logger LOG = LoggerFactory.getLogger(AnalysisRunner.class);
  private static final int RETUNE_EVERY = 40;

  /** Of a network's false alerts. It comes on top of the detectors' shares, which they underuse. */
  private static final double FALSE_ALARM_SHARE = 0.05;

  /** After an event, whatever moved by this many standard errors is taken as part of it. */
  private static final double INVOLVED = 2;

  final String name;

  /** What its state depends on. It is stored, and compared as text. */
  final String settings;

  final Analysis analysis;
  private final Schedule schedule;
  final ControlChart chart;
  long nextRunMs = Long.MIN_VALUE;
  long nextStretchMs = Long.MIN_VALUE;
  int runs;

  AnalysisRunner(Config config, ConfiguredAnalyses.Entry entry) {
    name = entry.name();
    schedule = Schedule.of(config, name);
    settings = entry.method() + " " + schedule.stored();
    analysis = entry.start().apply(schedule.span());
    double hops = (double) schedule.stretchMs() / config.window().hop().toMillis();
    chart =
        new ControlChart(
            schedule.span(),
            FALSE_ALARM_SHARE * hops / config.alerts().falseAlarmEvery(),
            config.alerts().minEffect());
  }

  /** A result, or else an object whose message says why there is none. */
  static ObjectNode attempt(String name, Supplier<ObjectNode> work) {
    try {
      return work.get();
    } catch (UnsuitableException e) {
      return Reports.object().put("message", e.getMessage());
    } catch (ArithmeticException e) {
      return Reports.object()
          .put("message", "the values span too wide a range to fit; remove the extreme ones");
    } catch (RuntimeException e) {
      LOG.warn("The {} analysis failed: {}", name, e.toString());
      LOG.debug("It failed here", e);
      return Reports.object()
          .put("message", "it met an internal error (" + e.getClass().getSimpleName() + ")");
    }
  }

  /**
   * Runs the analysis if it is due.
   *
   * @param since gives the window's readings from a time on, with some further columns
   */
  Optional<ObjectNode> close(
      long endMs, BiFunction<Long, List<String>, Readings> since, Consumer<EventData> events) {
    if (endMs < nextRunMs) {
      return Optional.empty();
    }
    nextRunMs = endMs + schedule.everyMs();
    return Optional.of(attempt(name, () -> runOrRollBack(endMs, since, events)));
  }

  /** An internal error leaves the state as it was. Unsuitable readings are no error. */
  private ObjectNode runOrRollBack(
      long endMs, BiFunction<Long, List<String>, Readings> since, Consumer<EventData> events) {
    AnalysisState before = AnalysisMapper.toState(this);
    try {
      return run(endMs, since, events);
    } catch (UnsuitableException | ArithmeticException e) {
      throw e;
    } catch (RuntimeException e) {
      AnalysisMapper.restore(this, before);
      throw e;
    }
  }

  private ObjectNode run(
      long endMs, BiFunction<Long, List<String>, Readings> since, Consumer<EventData> events) {
    ObjectNode result = analysis.run(since.apply(Long.MIN_VALUE, analysis.columns()), runs == 0);
    runs = (runs + 1) % RETUNE_EVERY;
    if (endMs >= nextStretchMs) {
      nextStretchMs = endMs + schedule.stretchMs();
      try {
        examine(since.apply(endMs - schedule.stretchMs(), analysis.columns())).forEach(events);
      } catch (UnsuitableException e) {
        result
            .withArrayProperty("notes")
            .add("the latest readings give no evidence of change: " + e.getMessage());
      }
    }
    return result;
  }

  private List<EventData> examine(Readings stretch) {
    List<ControlChart.Comparison> comparisons = chart.add(analysis.measure(stretch));
    if (comparisons.stream().noneMatch(ControlChart.Comparison::significant)) {
      return List.of();
    }
    List<EventData> events = analysis.report(comparisons);
    comparisons.stream()
        .filter(c -> c.significant() || (!events.isEmpty() && c.z() > INVOLVED))
        .forEach(c -> chart.accept(c.key()));
    return events;
  }
}
