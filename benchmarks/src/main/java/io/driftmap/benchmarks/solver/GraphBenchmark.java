package io.driftmap.benchmarks.solver;

import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.NeighbourGraph;
import io.driftmap.solver.graph.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Moving one of 100,000 sites, which is an addition and a removal, against a rebuild. */
@State(Scope.Benchmark)
@Fork(1)
public class GraphBenchmark {
  private final Random random = new Random(1);
  private final List<Place> places =
      new ArrayList<>(Stream.generate(this::anywhere).limit(100_000).toList());
  private final NeighbourGraph graph = rebuild();

  @Benchmark
  @BenchmarkMode(Mode.AverageTime)
  @Warmup(iterations = 3, time = 1)
  @Measurement(iterations = 5, time = 1)
  public void move() {
    Place to = anywhere();
    graph.move(places.set(random.nextInt(places.size()), to), to);
  }

  @Benchmark
  @BenchmarkMode(Mode.SingleShotTime)
  @Warmup(iterations = 2)
  @Measurement(iterations = 5)
  public NeighbourGraph rebuild() {
    return NeighbourGraph.of(Geometry.SPHERE, 10, places);
  }

  private Place anywhere() {
    return new Place(random.nextDouble(-125, -65), random.nextDouble(25, 50));
  }
}
