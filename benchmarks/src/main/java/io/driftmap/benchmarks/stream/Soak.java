package io.driftmap.benchmarks.stream;

import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.kafka.Publisher;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "soak", description = "Heap and disk over many hops.")
final class Soak implements Callable<Integer> {
  private static final int HOPS_A_BATCH = 100;
  private static final double MEGABYTE = 1e6;

  @Option(names = "--sensors")
  int sensors = 24;

  @Option(names = "--hops")
  int hops = 10_000;

  @Override
  public Integer call() throws Exception {
    Load load = new Load(1, sensors, Load.stepsToClose(hops));
    try (Rig rig = new Rig()) {
      Cluster cluster = rig.monitor("input");
      try (Instance instance = new Instance(rig, cluster);
          Publisher publisher = Publisher.open(cluster);
          FitFeed fits = new FitFeed(cluster)) {
        Rig.print("  hop  heap MB  state MB  changelog MB  repartition MB");
        int step = 0;
        for (int hop = HOPS_A_BATCH; hop <= hops; hop += HOPS_A_BATCH) {
          load.play(step, Load.stepsToClose(hop), publisher);
          step = Load.stepsToClose(hop);
          fits.await(hop);
          if (hop % (hops / 10) < HOPS_A_BATCH) {
            Rig.print(
                "%5d %8.1f %9.1f %13.1f %15.1f",
                hop,
                (double) Rig.liveHeap() / MEGABYTE,
                (double) Rig.bytes(instance.state.toFile(), ".*") / MEGABYTE,
                (double) rig.topicBytes("changelog") / MEGABYTE,
                (double) rig.topicBytes("repartition") / MEGABYTE);
          }
        }
      }
    }
    return 0;
  }
}
