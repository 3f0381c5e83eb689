package io.driftmap.benchmarks.solver;

import io.driftmap.simulator.noise.NoiseLaw;
import io.driftmap.simulator.paper.PaperSimulation;
import io.driftmap.solver.field.FieldFit;
import io.driftmap.solver.field.FieldModel;
import io.driftmap.solver.field.Readings;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The paper's objective at 5,000 sites and 4 candidates, from the readings to a gap of 1e-4. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
public class ConicBenchmark {
  /** The same settings, as conic.R takes them. */
  static final List<String> ARGUMENTS = List.of("0.5", "1", "0.5", "8", "0.025", "1,50,1,50");

  final List<PaperSimulation.Draw> draws = new PaperSimulation(NoiseLaw.NORMAL, 5000, 1).step(0);
  private final Readings readings = RefitBenchmark.table(List.of(draws));
  private final FieldModel model =
      PaperSimulation.model()
          .standardize(false)
          .roughness(FieldModel.Roughness.LAPLACIAN)
          .lambda1(1)
          .lambda2(0.5)
          .neighbours(8)
          .bandwidth(0.025)
          .weights(Map.of("x1", 1.0, "x2", 50.0, "x3", 1.0, "x4", 50.0))
          .build();

  @Benchmark
  @Fork(1)
  @Warmup(iterations = 15)
  @Measurement(iterations = 21)
  public FieldFit warm() {
    return model.fit(readings).get(0);
  }

  @Benchmark
  @Fork(5)
  @Warmup(iterations = 0)
  @Measurement(iterations = 1)
  public FieldFit first() {
    return warm();
  }
}
