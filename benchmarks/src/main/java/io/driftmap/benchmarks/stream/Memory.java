package io.driftmap.benchmarks.stream;

import io.driftmap.app.config.Config;
import io.driftmap.app.monitor.Driver;
import java.lang.ref.Reference;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "memory",
    description = "The heap that warm monitors hold for each sensor, without Kafka.")
final class Memory implements Runnable {
  @Option(names = "--networks")
  int networks = 2;

  @Option(names = "--sensors")
  int sensors = 500;

  @Option(names = "--hops")
  int hops = 130;

  @Override
  public void run() {
    Load load = new Load(networks, sensors, Load.stepsToClose(hops));
    Config config = Config.parse(Load.MONITOR, "the benchmark");
    // The first pass loads the classes, which would otherwise be counted.
    load.play(0, load.steps, new Driver(config, event -> {})::accept);
    long before = Rig.liveHeap();
    Driver driver = new Driver(config, event -> {});
    load.play(0, load.steps, driver::accept);
    try {
      Rig.print("%d bytes a sensor", (Rig.liveHeap() - before) / ((long) networks * sensors));
    } finally {
      Reference.reachabilityFence(driver);
      Reference.reachabilityFence(load);
    }
  }
}
