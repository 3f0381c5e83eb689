package io.driftmap.benchmarks.stream;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "throughput",
    description = "Records a second, against a topology that only stores them.")
final class Throughput implements Callable<Integer> {
  @Option(names = "--networks")
  int networks = 20;

  @Option(names = "--sensors")
  int sensors = 500;

  @Option(names = "--hops")
  int hops = 30;

  @Option(names = "--rounds", description = "After one that warms the JVM up.")
  int rounds = 3;

  @Override
  public Integer call() throws Exception {
    Load load = new Load(networks, sensors, Load.stepsToClose(hops));
    double records = (double) load.records();
    List<Double> ratios = new ArrayList<>();
    try (Rig rig = new Rig()) {
      rig.fill("input", load);
      Rig.print(
          "%d networks of %d sensors, %d hops, %.0f records", networks, sensors, hops, records);
      Rig.print("round    baseline/s  monitor/s  ratio  ratio by CPU  refits' share of CPU");
      for (int round = 0; round <= rounds; round++) {
        Pass baseline = Baseline.pass(rig, "input", load.records());
        Pass monitor = Pass.ofMonitor(rig, "input", (long) networks * hops);
        ratios.add(baseline.seconds() / monitor.seconds());
        Rig.print(
            "%-8s %10.0f %10.0f %6.2f %13.2f %20.0f%%",
            round == 0 ? "warm-up" : round,
            records / baseline.seconds(),
            records / monitor.seconds(),
            ratios.get(round),
            baseline.cpuSeconds() / monitor.cpuSeconds(),
            100 * monitor.refitCpuSeconds() / monitor.cpuSeconds());
      }
    }
    Rig.print(
        "median ratio: %.2f", Rig.quantile(ratios.subList(Math.min(1, rounds), rounds + 1), 0.5));
    return 0;
  }
}
