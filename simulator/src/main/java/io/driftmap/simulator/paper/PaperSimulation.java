package io.driftmap.simulator.paper;

import io.driftmap.simulator.noise.NoiseLaw;
import io.driftmap.solver.field.FieldModel;
import io.driftmap.solver.field.Readings;
import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;

/**
 * The paper's simulation: uniform sites on the unit square, two global terms, and four candidates,
 * of which x1 and x3 are local. The paper withholds its amplitudes; these reproduce its Table 1.
 */
public final class PaperSimulation {
  /** The terms, without the intercept. */
  public static final List<String> TERMS = List.of("z1", "z2", "x1", "x2", "x3", "x4");

  /** The terms that may be local. */
  public static final List<String> CANDIDATES = TERMS.subList(2, 6);

  private static final double WAVE = 5;
  private static final double TILT = 0.5;
  private static final double BOWL = 16.6;

  /** One reading, with a value for each of {@link #TERMS}. */
  public record Draw(String sensor, Place place, long time, double response, List<Double> values) {
    /** The values, as the solver takes them. */
    public double[] array() {
      return values.stream().mapToDouble(Double::doubleValue).toArray();
    }
  }

  private final NoiseLaw law;
  private final UniformRandomProvider random;
  private final ZigguratSampler.NormalizedGaussian normal;
  private final List<Place> places = new ArrayList<>();

  /** Scatters the sites. */
  public PaperSimulation(NoiseLaw law, int sites, long seed) {
    this.law = law;
    random = RandomSource.XO_SHI_RO_256_PP.create(seed);
    normal = ZigguratSampler.NormalizedGaussian.of(random);
    while (places.size() < sites) {
      places.add(new Place(random.nextDouble(), random.nextDouble()));
    }
  }

  /** The default model, with the intercept global as in the paper. */
  public static FieldModel.Builder model() {
    return FieldModel.builder().candidates(CANDIDATES).interceptCandidate(false);
  }

  /** A term's true coefficient. Each field has a mean of zero over the square. */
  public static double coefficient(String term, Place at) {
    double east = at.x() - 0.5;
    double north = at.y() - 0.5;
    double wave = StrictMath.sin(2 * Math.PI * at.x()) * StrictMath.cos(2 * Math.PI * at.y());
    return switch (term) {
      case FieldModel.INTERCEPT -> 3;
      case "z1" -> -1;
      case "z2" -> 1.5;
      case "x1" -> 5 + WAVE * (wave + TILT * east);
      case "x3" -> 2.5 + BOWL * (east * east + north * north - 1.0 / 6);
      default -> 0;
    };
  }

  /** Whether a term truly varies over space. */
  public static boolean isLocal(String term) {
    return term.equals("x1") || term.equals("x3");
  }

  /** The sites. */
  public List<Place> places() {
    return List.copyOf(places);
  }

  /** A term's true baseline: its mean over the sites. */
  public double baseline(String term) {
    return places.stream().mapToDouble(at -> coefficient(term, at)).sum() / places.size();
  }

  /** Draws a reading at every site. */
  public List<Draw> step(long time) {
    List<Draw> draws = new ArrayList<>();
    for (Place place : places) {
      double[] values = normal.samples(TERMS.size()).toArray();
      double response = median(place, values) + law.sample(random, place.x());
      List<Double> boxed = DoubleStream.of(values).boxed().toList();
      draws.add(new Draw("s" + draws.size(), place, time, response, boxed));
    }
    return draws;
  }

  /** Draws so many readings at every site. */
  public Readings readings(int steps) {
    Readings.Builder builder = Readings.builder(Geometry.PLANE, TERMS);
    for (int time = 0; time < steps; time++) {
      add(builder, step(time));
    }
    return builder.build();
  }

  /** Adds draws to a table of {@link #TERMS}. */
  public static void add(Readings.Builder builder, List<Draw> draws) {
    for (Draw draw : draws) {
      builder.add(draw.sensor(), draw.place(), draw.time(), draw.response(), draw.array());
    }
  }

  static double median(Place place, double[] values) {
    double median = coefficient(FieldModel.INTERCEPT, place);
    for (int term = 0; term < values.length; term++) {
      median += coefficient(TERMS.get(term), place) * values[term];
    }
    return median;
  }
}
