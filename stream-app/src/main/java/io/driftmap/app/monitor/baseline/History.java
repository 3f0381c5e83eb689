package io.driftmap.app.monitor.baseline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** The latest steps' residuals, whitened, and what a detector needs to read them. */
public final class History {
  /** Detectors look back this many steps, or fewer where that would hold too many readings. */
  private static final int MOST_STEPS = 64;

  private static final int LEAST_STEPS = 16;
  private static final int MOST_READINGS = 400_000;

  private final Scaling scaling;
  private final RunningMean noise;
  private final List<Innovations> steps = new ArrayList<>();
  private SensorGraph graph;

  History(SensorGraph graph, Scaling scaling, RunningMean noise) {
    this.noise = noise;
    this.graph = graph;
    this.scaling = scaling;
  }

  public SensorGraph graph() {
    return graph;
  }

  public Scaling scaling() {
    return scaling;
  }

  /** The robust standard deviation of a residual, in standard units. */
  public double noise() {
    return noise.value;
  }

  /** The coefficient that is one {@link #noise} per standard deviation of a term. */
  public double unitEffect(int term) {
    return noise.value / scaling.spread(term);
  }

  /** The oldest first. Steps without evidence are not among them. */
  public List<Innovations> steps() {
    return Collections.unmodifiableList(steps);
  }

  public Innovations latest() {
    return steps.get(steps.size() - 1);
  }

  /**
   * A term less its running centre at a step. A sensor without a residual gets its neighbours'
   * mean, as its residual is imputed from theirs at the next step.
   */
  public double[] centred(int term, int index) {
    Residuals step = steps.get(index).residuals();
    double[] values = new double[graph.size()];
    double centre = scaling.centre(term);
    if (term == 0) {
      Arrays.fill(values, 1 - centre);
    } else {
      float[] own = step.terms()[term - 1];
      for (int at = 0; at < values.length; at++) {
        values[at] = own[at] - centre;
      }
    }
    for (int at : steps.get(index).missing()) {
      values[at] = around(step, term, at);
    }
    return values;
  }

  private double around(Residuals step, int term, int sensor) {
    double sum = 0;
    int count = 0;
    for (int neighbour : graph.neighbours(sensor)) {
      if (step.has(neighbour)) {
        sum += step.term(term, neighbour) - scaling.centre(term);
        count++;
      }
    }
    return sum / Math.max(1, count);
  }

  void add(Residuals residuals) {
    steps.add(new Innovations(graph, residuals));
    int most =
        Math.max(LEAST_STEPS, Math.min(MOST_STEPS, MOST_READINGS / Math.max(1, graph.size())));
    steps.subList(0, Math.max(0, steps.size() - most)).clear();
  }

  /** Withdraws these sensors' evidence so far, since it has been acted on. */
  void withdraw(boolean[] sensors) {
    steps.replaceAll(step -> new Innovations(graph, step.residuals().without(sensors)));
  }

  /** Moves on to the graph's next version, in which a sensor that has moved is a new one. */
  void renumber(SensorGraph next) {
    if (next.equals(graph)) {
      return;
    }
    SensorGraph old = graph;
    int[] former = new int[next.size()];
    Arrays.setAll(former, at -> old.numberOf(next.id(at)));
    Arrays.setAll(
        former,
        at -> former[at] >= 0 && old.place(former[at]).equals(next.place(at)) ? former[at] : -1);
    graph = next;
    steps.replaceAll(step -> new Innovations(next, step.residuals().renumbered(former)));
  }
}
