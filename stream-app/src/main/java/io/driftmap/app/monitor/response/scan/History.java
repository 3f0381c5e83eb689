package io.driftmap.app.monitor.response.scan;

import io.driftmap.app.config.Rule;
import io.driftmap.app.config.Tuning;
import io.driftmap.app.monitor.response.network.SensorGraph;
import io.driftmap.app.monitor.response.whitening.Autoregression;
import io.driftmap.app.monitor.response.whitening.Innovations;
import io.driftmap.app.monitor.response.whitening.Memory;
import io.driftmap.app.monitor.response.whitening.Residuals;
import io.driftmap.solver.linalg.Vectors;
import io.driftmap.solver.quantile.OrderStatistics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The scores of the recent past. The latest steps, the head, are kept whole, so that a change can
 * be taken out of them and their scores computed again. Older ones are summed in blocks whose
 * lengths double with age, as in the exponential histogram of Datar, Gionis, Indyk and Motwani
 * (2002). Two months of any cadence thus cost a few dozen sums a sensor.
 */
public final class History {
  public static final int HEAD_STEPS = 32;

  private static final int FIRST_BLOCK_STEPS = 8;
  private static final int BLOCKS_A_LENGTH = 3;

  /** From this many sensors on, the steps that the reference has learned are kept off the heap. */
  private static final int SPILLED_SENSORS = 256;

  /** Takes the known changes out of a step's residuals. */
  public interface Adjuster {
    void adjust(SensorGraph graph, Residuals step, Memory before);
  }

  /** The sum of some steps' scores, by channel. */
  public record Block(long firstStep, int steps, List<Scores> scores) {}

  /** What came before the head, the head, and the blocks; the oldest first. */
  public record State(Memory origin, List<Residuals> head, List<Block> blocks) {}

  private record Span(Channel channel, int steps) {}

  private final List<Channel> channels;
  private final Adjuster adjuster;
  private final Tuning tuning;
  private final double reachSteps;
  private final List<HeadStep> head = new ArrayList<>();
  private final List<Block> blocks = new ArrayList<>();

  /** Kept until the scores change. */
  private final Map<Span, Scores> sums = new HashMap<>();

  private SensorGraph graph;
  private Memory origin;

  public History(
      SensorGraph graph, List<Channel> channels, double stepMs, Adjuster adjuster, Tuning tuning) {
    this.graph = graph;
    this.channels = channels;
    this.adjuster = adjuster;
    this.tuning = tuning;
    reachSteps = tuning.reachDays() * 86_400_000 / stepMs;
    origin =
        Memory.blank((int) channels.stream().filter(Channel::isCoefficient).count(), graph.size());
  }

  public State state() {
    return new State(origin, head.stream().map(HeadStep::residuals).toList(), List.copyOf(blocks));
  }

  /** Scores the head again, as it was adjusted. */
  public void restore(State state) {
    origin = state.origin;
    head.forEach(HeadStep::release);
    head.clear();
    for (Residuals step : state.head) {
      head.add(frame(step, latestMemory()));
      spill(hotSteps(), hotSteps() + 1);
    }
    blocks.clear();
    blocks.addAll(state.blocks);
  }

  /** Moves on to the graph's next version, whose sensors had these numbers, or -1. */
  public void follow(SensorGraph next, int[] former) {
    State old = state();
    graph = next;
    restore(
        new State(
            origin.renumbered(former),
            old.head.stream().map(step -> step.renumbered(former)).toList(),
            old.blocks.stream()
                .map(
                    block ->
                        new Block(
                            block.firstStep,
                            block.steps,
                            block.scores.stream().map(one -> one.renumbered(former)).toList()))
                .toList()));
  }

  public SensorGraph graph() {
    return graph;
  }

  public List<Channel> channels() {
    return channels;
  }

  /** How many steps the head has. */
  public int size() {
    return head.size();
  }

  /** The step so many before the latest. */
  public Innovations back(int steps) {
    return frame(steps)
        .innovations()
        .orElseGet(() -> new Innovations(graph, residuals(steps), memoryBefore(steps), tuning));
  }

  /** That step's residuals, which cost less if it is old. */
  public Residuals residuals(int back) {
    return frame(back).residuals();
  }

  /** The memory that this step was whitened with. */
  public Memory memoryBefore(int back) {
    return back + 1 < size() ? frame(back + 1).after() : origin;
  }

  public long latestStep() {
    return latestMemory().step();
  }

  /** Whether all the steps from this one on are in the head. */
  public boolean holds(long step) {
    return step > origin.step();
  }

  /** How many of the head's steps have this number or a later one. */
  public int since(long step) {
    return (int) head.stream().filter(frame -> frame.block.firstStep >= step).count();
  }

  /** The number of the first step of a duration. */
  public long onset(int steps) {
    int part = 0;
    for (int left = steps - part(0).steps; left > 0; left -= part(part).steps) {
      part++;
    }
    return part(part).firstStep;
  }

  /** Adds the next step. */
  public void add(Residuals step) {
    adjuster.adjust(graph, step, latestMemory());
    head.add(frame(step, latestMemory()));
    if (tuning.uses(Rule.SEQUELS) && size() > 1 && back(0).bearOut(back(1))) {
      rescore(2);
    }
    if (size() > HEAD_STEPS + 1) {
      retire(head.remove(0));
    }
    spill(hotSteps(), size());
  }

  /** About the longest duration. */
  int maxSteps() {
    return (int) Math.max(HEAD_STEPS + 1 + FIRST_BLOCK_STEPS, 1.5 * reachSteps);
  }

  /**
   * Durations that can be tested, in steps: so many to each doubling in the head, and two beyond.
   */
  int[] durations(int perOctave) {
    IntStream.Builder durations = IntStream.builder();
    double factor = StrictMath.pow(2, 1.0 / perOctave);
    double next = 1;
    for (int part = 0, steps = 0; part < size() + blocks.size(); part++) {
      steps += part(part).steps;
      if (steps >= Math.round(next)) {
        durations.add(steps);
      }
      while (steps >= Math.round(next)) {
        next *= steps < HEAD_STEPS ? factor : Math.sqrt(2);
      }
    }
    return durations.build().toArray();
  }

  /** The scores for a change that began so many steps ago, the latest included. */
  public Scores sum(Channel channel, int steps) {
    return sums.computeIfAbsent(new Span(channel, steps), span -> addUp(channel, steps));
  }

  /** Lets go of the {@link #sum}s, which the next step will outdate. */
  public void releaseSums() {
    sums.clear();
  }

  /**
   * Scores the steps since an onset again, for a change of these sizes that the adjuster has come
   * to know. Blocks cannot be, so those that it reaches lose its sensors and their neighbours.
   */
  public void revise(Channel channel, long onset, double[] sizes) {
    if (!holds(onset) && channel.isLevel()) {
      origin.subtract(sizes, OrderStatistics.median(sizes), origin.step() + 1 - onset);
    }
    for (int part = size();
        part < size() + blocks.size() && part(part - 1).firstStep > onset;
        part++) {
      part(part).scores.forEach(scores -> scores.clear(graph, sizes));
    }
    rescore(since(onset));
  }

  /** Adjusts and scores so many of the latest steps again. */
  public void rescore(int steps) {
    rescore(steps, step -> {});
  }

  /** Takes a faulty sensor's readings out of the evidence. */
  public void withdraw(int sensor) {

    blocks.forEach(block -> block.scores.forEach(scores -> scores.clear(sensor)));
    rescore(size(), step -> step.unexplained()[sensor] = 0);
  }

  private void rescore(int steps, Consumer<Residuals> edit) {
    for (int back = steps - 1; back >= 0; back--) {
      Residuals step = residuals(back);
      Memory before = memoryBefore(back);
      edit.accept(step);
      adjuster.adjust(graph, step, before);
      head.set(size() - 1 - back, frame(step, before)).release();
      spill(Math.max(back + 1, hotSteps()), back + 2);
    }
  }

  /** The reference learns a step with the one before it. */
  private int hotSteps() {
    return (int) tuning.lagSteps() + 2;
  }

  private void spill(int fromBack, int toBack) {
    for (int back = fromBack;
        graph.size() >= SPILLED_SENSORS && back < Math.min(toBack, size());
        back++) {
      frame(back).spill();
    }
  }

  private HeadStep frame(int back) {
    return head.get(size() - 1 - back);
  }

  /** The head's steps and then the blocks, from the latest back. */
  private Block part(int back) {
    return back < size()
        ? head.get(size() - 1 - back).block
        : blocks.get(blocks.size() - 1 - back + size());
  }

  private Memory latestMemory() {
    return memoryBefore(-1);
  }

  /** As {@link #sum}, without keeping it. Several threads may call it at once. */
  Scores addUp(Channel channel, int steps) {
    Span span = new Span(channel, steps);
    int index = channels.indexOf(channel);
    Residuals.Common model = residuals(0).common();

    Scores sum = Scores.zero(graph.size());
    double[] own = template(span, model.ownLags());
    double[] common = template(span, model.lags());
    for (int part = 0; part < own.length; part++) {
      sum.add(part(part).scores.get(index), own[part], common[part]);
    }
    return sum;
  }

  /**
   * The weight of each part of a span. Whitening leaves little of a step after its first reading,
   * but real changes take some steps to arrive, so later readings keep a least weight. The weights
   * are scaled to leave the estimate of a step unbiased.
   */
  private double[] template(Span span, double[] lags) {
    double[] weights = new double[size() + blocks.size()];
    double products = 0;
    double squares = 0;
    int parts = 0;
    for (int left = span.steps; left > 0; parts++) {
      int steps = part(parts).steps;
      left -= steps;
      double signature =
          span.channel.isLevel() ? Autoregression.signature(lags, left + steps / 2) : 1;
      weights[parts] = Math.max(tuning.minWeight(), signature);
      products += steps * weights[parts] * signature;
      squares += steps * weights[parts] * weights[parts];
    }
    Vectors.scale(weights, products / squares);
    return Arrays.copyOf(weights, parts);
  }

  private HeadStep frame(Residuals step, Memory before) {
    sums.clear();
    Innovations innovations = new Innovations(graph, step, before, tuning);
    Scoring scoring = new Scoring(graph, innovations, before, tuning.minRidge());
    return new HeadStep(
        innovations, new Block(step.step(), 1, channels.stream().map(scoring::of).toList()));
  }

  private void retire(HeadStep oldest) {
    origin = oldest.after();
    oldest.release();
    // What was a change has been taken out by now, so what is still far out was a burst.
    IntStream.range(0, channels.size())
        .filter(at -> channels.get(at).isCoefficient())
        .forEach(at -> oldest.block.scores.get(at).clip(tuning.bound()));
    blocks.add(oldest.block);
    if (blocks.size() > 1 && blocks.get(blocks.size() - 2).steps < FIRST_BLOCK_STEPS) {
      merge(blocks.size() - 2);
    }
    for (int index = blocks.size() - 1 - BLOCKS_A_LENGTH; index >= 0; index--) {
      if (index + BLOCKS_A_LENGTH < blocks.size()
          && blocks.get(index).steps == blocks.get(index + BLOCKS_A_LENGTH).steps) {
        merge(index);
      }
    }
    while (!blocks.isEmpty()
        && size() + blocks.stream().skip(1).mapToInt(Block::steps).sum() > reachSteps) {
      blocks.remove(0);
    }
  }

  private void merge(int index) {
    Block older = blocks.get(index);
    Block newer = blocks.remove(index + 1);
    for (int channel = 0; channel < channels.size(); channel++) {
      older.scores.get(channel).add(newer.scores.get(channel), 1, 1);
    }
    blocks.set(index, new Block(older.firstStep, older.steps + newer.steps, older.scores));
  }
}
