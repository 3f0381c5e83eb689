package io.driftmap.app.cli;

import io.driftmap.app.broker.BrokerNotice;
import io.driftmap.app.broker.EmbeddedBroker;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "broker",
    description = "Runs the embedded Kafka broker alone, on 127.0.0.1, and prints its address.")
final class BrokerCommand implements Runnable {
  @Mixin DataDirOption dataDir = new DataDirOption();
  @Mixin Console console = new Console();

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "By default ${DEFAULT-VALUE}; 0 takes a free one.")
  int port = EmbeddedBroker.USUAL_PORT;

  @Override
  public void run() {
    CompletableFuture<Void> stop = Shutdown.requested();
    try (EmbeddedBroker broker = EmbeddedBroker.start(dataDir.path.resolve("broker"), port);
        BrokerNotice notice = BrokerNotice.post(BrokerNotice.ANY_MONITOR, broker)) {
      console.out().println(broker.address());
      stop.join();
    }
  }
}
