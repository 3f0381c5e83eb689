package io.driftmap.benchmarks.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.kafka.TopicReader;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Counts a monitor's committed fits, by their manifests. */
final class FitFeed implements AutoCloseable {
  private static final JsonMapper JSON = new JsonMapper();
  private static final Duration PATIENCE = Duration.ofMinutes(5);
  private static final int HEAD_BYTES = 40;

  private final TopicReader reader;
  private long seen;

  FitFeed(Cluster cluster) {
    reader = TopicReader.open(cluster, cluster.config().kafka().topics().fits());
  }

  /** Waits until there have been this many in all. */
  void await(long total) throws IOException {
    await(total, (network, time) -> {});
  }

  /** As {@link #await(long)}, telling each fit's network and hop as it is seen. */
  void await(long total, BiConsumer<String, Instant> listener) throws IOException {
    long heard = System.nanoTime();
    while (seen < total) {
      for (ConsumerRecord<byte[], byte[]> record : reader.poll()) {
        if (new String(record.value(), 0, HEAD_BYTES, UTF_8).contains("manifest")) {
          JsonNode key = JSON.readTree(record.key());
          listener.accept(key.path("network").asText(), Instant.parse(key.path("time").asText()));
          seen++;
          heard = System.nanoTime();
        }
      }
      if (System.nanoTime() - heard > PATIENCE.toNanos()) {
        throw new IllegalStateException("only " + seen + " of " + total + " fits came");
      }
    }
  }

  @Override
  public void close() {
    reader.close();
  }
}
