package io.driftmap.app.cli;

import io.driftmap.app.config.Config;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.kafka.Pause;
import io.driftmap.app.kafka.Tail;
import java.time.Duration;
import java.util.concurrent.Future;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "tail",
    description = "Prints the committed events, from the first, and waits for more.",
    footer = {"%nExample:", "  driftmap tail -c monitor.yaml --only-new --json"})
final class TailCommand implements Runnable {
  @Mixin ConfigOption configOption = new ConfigOption();
  @Mixin BootstrapOption bootstrap = new BootstrapOption();
  @Mixin Console console = new Console();

  @Option(names = "--json", description = "Print CloudEvents, one a line.")
  boolean json;

  @Option(names = "--only-new", description = "Pass over the events so far.")
  boolean onlyNew;

  @Option(names = "--exit-at-end", description = "Exit after the events so far.")
  boolean exitAtEnd;

  @Override
  public void run() {
    Config config = configOption.load();
    try (Cluster cluster = bootstrap.connect(config, console)) {
      if (!exitAtEnd) {
        awaitTopic(cluster, config.kafka().topics().events());
      }
      try (Tail tail = Tail.open(cluster)) {
        print(tail);
      }
    }
  }

  private void print(Tail tail) {
    if (onlyNew) {
      tail.skipToEnd();
    }
    if (exitAtEnd) {
      tail.readToEnd(event -> console.print(event, json));
      return;
    }
    Future<Void> stop = Shutdown.requested();
    // An error on the output means that its reader, such as head, has gone.
    while (!stop.isDone() && !console.out().checkError()) {
      tail.poll(event -> console.print(event, json));
    }
  }

  private void awaitTopic(Cluster cluster, String topic) {
    if (cluster.describe(topic).isEmpty()) {
      console.note("Waiting for run to create " + topic);
      while (cluster.describe(topic).isEmpty()) {
        Pause.of(Duration.ofMillis(500));
      }
    }
  }
}
