package io.driftmap.benchmarks.stream;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "scale", description = "The time for ten times the networks.")
final class Scale implements Callable<Integer> {
  @Option(names = "--networks", description = "The smaller number.")
  int networks = 10;

  @Option(names = "--sensors")
  int sensors = 60;

  @Option(names = "--hops")
  int hops = 30;

  @Override
  public Integer call() throws Exception {
    try (Rig rig = new Rig()) {
      rig.fill("few", new Load(networks, sensors, Load.stepsToClose(hops)));
      rig.fill("many", new Load(10 * networks, sensors, Load.stepsToClose(hops)));
      // The small pass comes last, when the JVM is warmest, which can only raise the ratio.
      Pass.ofMonitor(rig, "few", (long) networks * hops);
      Pass many = Pass.ofMonitor(rig, "many", 10L * networks * hops);
      Pass few = Pass.ofMonitor(rig, "few", (long) networks * hops);
      Rig.print("%4d networks: %6.1f s, %6.1f s of CPU", networks, few.seconds(), few.cpuSeconds());
      Rig.print(
          "%4d networks: %6.1f s, %6.1f s of CPU",
          10 * networks, many.seconds(), many.cpuSeconds());
      Rig.print(
          "ratio: %.1f, and %.1f by CPU",
          many.seconds() / few.seconds(), many.cpuSeconds() / few.cpuSeconds());
    }
    return 0;
  }
}
