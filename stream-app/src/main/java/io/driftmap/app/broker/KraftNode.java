package io.driftmap.app.broker;

import io.driftmap.app.kafka.Pause;
import java.nio.channels.ServerSocketChannel;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import org.apache.kafka.common.errors.BrokerIdNotRegisteredException;
import org.apache.kafka.common.message.RequestHeaderData;
import org.apache.kafka.common.metrics.Metrics;
import org.apache.kafka.common.security.auth.KafkaPrincipal;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.controller.ControllerRequestContext;
import org.apache.kafka.image.MetadataImage;
import org.apache.kafka.raft.QuorumConfig;
import org.apache.kafka.server.ServerSocketFactory;
import org.slf4j.LoggerFactory;

/**
 * A controller and a broker, as {@code KafkaRaftServer} starts them, with one step between the two.
 *
 * <p>After a crash, Kafka 4.4's broker starts on metadata in which its last life still leads every
 * partition, and begins to end open transactions. That life is then fenced. The coordinator takes
 * the leaderless partitions for deleted and skips their markers, so a later transaction commits
 * aborted records, or the partition hangs. Here the last life is removed before the broker starts.
 */
final class KraftNode {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final int id;
  private final ControllerServer controller;
  private final BrokerServer broker;

  /** A listener takes that of the sockets which has its port, and otherwise binds its own. */
  KraftNode(KafkaConfig config, List<ServerSocketChannel> bound) {
    ServerSocketFactory sockets =
        (listener, address, backlog, buffer) -> {
          for (ServerSocketChannel socket : bound) {
            if (socket.socket().getLocalPort() == address.getPort()) {
              return socket;
            }
          }
          return ServerSocketFactory.INSTANCE.openServerSocket(listener, address, backlog, buffer);
        };
    id = config.nodeId();
    var stored =
        KafkaRaftServer.initializeLogDirs(
            config, LoggerFactory.getLogger(KafkaRaftServer.class), "");
    SharedServer shared =
        new SharedServer(
            config,
            stored._1(),
            Time.SYSTEM,
            new Metrics(),
            CompletableFuture.completedFuture(
                QuorumConfig.parseVoterConnections(config.quorumConfig().voters())),
            List.of(),
            new StandardFaultHandlerFactory(),
            sockets);
    broker = new BrokerServer(shared);
    controller = new ControllerServer(shared, KafkaRaftServer.configSchema(), stored._2());
  }

  void start() {
    controller.startup();
    try {
      forgetLastLife();
      broker.startup();
    } catch (RuntimeException e) {
      controller.shutdown();
      throw e;
    }
  }

  void stop() {
    broker.shutdown();
    controller.shutdown();
  }

  private void forgetLastLife() {
    await(controller.controller()::isActive);
    ControllerRequestContext request =
        new ControllerRequestContext(
            new RequestHeaderData(), KafkaPrincipal.ANONYMOUS, OptionalLong.empty());
    try {
      controller.controller().unregisterBroker(request, id).join();
    } catch (CompletionException e) {
      if (!(e.getCause() instanceof BrokerIdNotRegisteredException)) {
        throw e;
      }
    }
    await(
        () -> {
          MetadataImage published = controller.metadataCache().currentImage();
          return !published.isEmpty() && published.cluster().broker(id) == null;
        });
  }

  private static void await(BooleanSupplier condition) {
    for (long startNanos = System.nanoTime();
        !condition.getAsBoolean();
        Pause.of(Duration.ofMillis(10))) {
      if (System.nanoTime() - startNanos > PATIENCE.toNanos()) {
        throw new IllegalStateException(
            "the embedded broker's controller does not start; run with --verbose");
      }
    }
  }
}
