package io.driftmap.benchmarks.stream;

import static java.util.stream.Collectors.groupingBy;

import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.kafka.Pause;
import io.driftmap.app.kafka.Publisher;
import io.driftmap.app.kafka.Tail;
import io.driftmap.app.monitor.Driver;
import io.driftmap.schemas.Event;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "takeover",
    description = "Two instances share the networks, and then one takes them all.")
final class Takeover implements Callable<Integer> {
  @Option(names = "--networks")
  int networks = 20;

  @Option(names = "--sensors")
  int sensors = 200;

  @Option(names = "--hops")
  int hops = 40;

  @Override
  public Integer call() throws Exception {
    Load load = new Load(networks, sensors, Load.stepsToClose(hops));
    List<Event> events = new ArrayList<>();
    List<Event> replayed = new ArrayList<>();
    try (Rig rig = new Rig()) {
      Cluster cluster = rig.monitor("input");
      run(rig, cluster, load);
      try (Tail tail = Tail.open(cluster)) {
        tail.readToEnd(events::add);
      }
      load.play(0, load.steps, new Driver(cluster.config(), replayed::add)::accept);
    }
    boolean same =
        events.stream()
            .collect(groupingBy(Event::subject))
            .equals(replayed.stream().collect(groupingBy(Event::subject)));
    Rig.print(
        "%d events, %s the %d of a replay",
        events.size(), same ? "the same as" : "NOT", replayed.size());
    return same ? 0 : 1;
  }

  private void run(Rig rig, Cluster cluster, Load load) throws Exception {
    int half = Load.stepsToClose(hops / 2);
    int next = Load.stepsToClose(hops / 2 + 1);
    try (Instance staying = new Instance(rig, cluster);
        Publisher publisher = Publisher.open(cluster);
        FitFeed fits = new FitFeed(cluster)) {
      long left;
      try (Instance leaving = new Instance(rig, cluster)) {
        load.play(0, half, publisher);
        fits.await((long) networks * (hops / 2));
        // The gauges are renewed each second.
        Pause.of(Duration.ofSeconds(2));
        Rig.print("two instances: %d and %d networks", staying.networks(), leaving.networks());
        left = System.nanoTime();
      }
      load.play(half, next, publisher);
      fits.await((long) networks * (hops / 2 + 1));
      Rig.print(
          "every network had its next fit %.1f s after one was told to stop",
          (double) (System.nanoTime() - left) / 1e9);
      load.play(next, load.steps, publisher);
      fits.await((long) networks * hops);
      Rig.print("one instance: %d networks", staying.networks());
    }
  }
}
