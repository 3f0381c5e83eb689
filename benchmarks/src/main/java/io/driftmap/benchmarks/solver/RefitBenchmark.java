package io.driftmap.benchmarks.solver;

import io.driftmap.simulator.noise.NoiseLaw;
import io.driftmap.simulator.paper.PaperSimulation;
import io.driftmap.solver.field.FieldFit;
import io.driftmap.solver.field.FieldModel;
import io.driftmap.solver.field.Readings;
import io.driftmap.solver.field.RollingFit;
import io.driftmap.solver.graph.Geometry;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A window that slides by one hop, fitted from the last window's fit or from nothing. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@Fork(1)
@SuppressWarnings("NullAway.Init") // JMH calls the setup first.
public class RefitBenchmark {
  private static final List<Set<String>> SCOPE = List.of(Set.of("x1", "x3"));

  @Param("1000x24")
  public String size;

  private final List<Readings> windows = new ArrayList<>();
  private final FieldModel tuning = PaperSimulation.model().build();
  private FieldModel fixed;
  private RollingFit rolling;
  private int hop;

  static Readings table(List<List<PaperSimulation.Draw>> steps) {
    Readings.Builder builder = Readings.builder(Geometry.PLANE, PaperSimulation.TERMS);
    steps.forEach(step -> PaperSimulation.add(builder, step));
    return builder.build();
  }

  /** The windows go round a ring of steps, so each one differs from the last by one step. */
  @Setup
  public void slide() {
    Size wanted = Size.parse(size);
    PaperSimulation simulation = new PaperSimulation(NoiseLaw.NORMAL, wanted.sites(), 1);
    List<List<PaperSimulation.Draw>> ring = new ArrayList<>();
    while (ring.size() < 2 * wanted.steps()) {
      ring.add(simulation.step(ring.size()));
    }
    while (windows.size() < ring.size()) {
      windows.add(table(ring.subList(0, wanted.steps())));
      ring.add(ring.remove(0));
    }
    rolling = RollingFit.start(tuning, windows.get(0));
    fixed = PaperSimulation.model().lambda2(rolling.fits().get(0).lambda2("x1")).build();
  }

  @Benchmark
  @Warmup(iterations = 300)
  @Measurement(iterations = 101)
  public List<FieldFit> warm() {
    return rolling.refit(next(), SCOPE);
  }

  @Benchmark
  @Warmup(iterations = 60)
  @Measurement(iterations = 41)
  public List<FieldFit> cold() {
    return fixed.fit(next());
  }

  @Benchmark
  @Warmup(iterations = 15)
  @Measurement(iterations = 15)
  public List<FieldFit> tuned() {
    return tuning.fit(next());
  }

  private Readings next() {
    return windows.get(++hop % windows.size());
  }
}
