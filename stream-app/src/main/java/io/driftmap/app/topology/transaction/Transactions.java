package io.driftmap.app.topology.transaction;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Watches the stream threads' transactions: how much the open one holds, and whether they commit.
 * Kafka Streams takes one that has timed out for a rebalance, and silently starts over.
 */
public final class Transactions {
  /** JSON shrinks by more than this in a compressed batch. */
  private static final int JSON_COMPRESSION = 3;

  private static final int RECORD_OVERHEAD_BYTES = 16;

  /** One can be lost to a rebalance. */
  private static final int FAILURES_TO_TELL = 2;

  private static final Logger LOG = LoggerFactory.getLogger(Transactions.class);

  /** The bytes in this thread's open transaction, and those that are promised to it. */
  private static final ThreadLocal<long[]> BYTES = ThreadLocal.withInitial(() -> new long[1]);

  /** That of this thread's producer, which starts afresh after a failure. */
  private static final ThreadLocal<TransactionLimit> LIMIT =
      ThreadLocal.withInitial(TransactionLimit::new);

  private final Counter failures;

  /** By client, how many have failed in a row. */
  private final Map<String, Integer> failing = new ConcurrentHashMap<>();

  public Transactions(MeterRegistry metrics) {
    failures =
        Counter.builder("driftmap.commits.failed")
            .description("Transactions that were not committed")
            .register(metrics);
  }

  /** Whether this thread's transaction can take more. If not, it asks for the commit. */
  public static boolean hasRoom(ProcessorContext<?, ?> context) {
    boolean room = BYTES.get()[0] < LIMIT.get().bytes(context.currentSystemTimeMs());
    if (!room) {
      context.commit();
    }
    return room;
  }

  /** Counts bytes that will be written just before the commit. */
  public static void promise(ProcessorContext<?, ?> context, long bytes) {
    BYTES.get()[0] += bytes;
    hasRoom(context);
  }

  /** Forgets the promises, which are about to be kept. */
  static void committing() {
    BYTES.remove();
  }

  /** Whether some thread's commits keep failing. */
  public boolean areFailing() {
    return failing.values().stream().anyMatch(count -> count >= FAILURES_TO_TELL);
  }

  public Producer<byte[], byte[]> producer(Map<String, Object> config) {
    return new Watched(config);
  }

  private final class Watched extends KafkaProducer<byte[], byte[]> {
    private final String client;
    private final String timeoutMs;
    private final Metric throttleMs;
    private boolean open;
    private long begunNanos;
    private long sentBytes;
    private volatile @Nullable Exception cause;

    Watched(Map<String, Object> config) {
      super(config, new ByteArraySerializer(), new ByteArraySerializer());
      // A thread that replaces another has the same number.
      client = String.valueOf(config.get("client.id"));
      timeoutMs = String.valueOf(config.get("transaction.timeout.ms"));
      throttleMs =
          metrics().values().stream()
              .filter(one -> one.metricName().name().equals("produce-throttle-time-max"))
              .findFirst()
              .orElseThrow();
    }

    @Override
    public void beginTransaction() {
      super.beginTransaction();

      open = true;
      begunNanos = System.nanoTime();
      sentBytes = 0;
      cause = null;
    }

    @Override
    public Future<RecordMetadata> send(ProducerRecord<byte[], byte[]> record, Callback callback) {
      byte[] value = record.value() == null ? new byte[0] : record.value();
      int bytes =
          RECORD_OVERHEAD_BYTES
              + (record.key() == null ? 0 : record.key().length)
              + (value.length > 0 && value[0] == '{'
                  ? value.length / JSON_COMPRESSION
                  : value.length);
      BYTES.get()[0] += bytes;
      sentBytes += bytes;
      return super.send(
          record,
          (metadata, failure) -> {
            cause = cause == null ? failure : cause;
            callback.onCompletion(metadata, failure);
          });
    }

    @Override
    public void commitTransaction() {
      BYTES.remove();
      try {
        super.commitTransaction();
      } catch (RuntimeException e) {
        cause = cause == null ? e : cause;
        throw e;
      }
      open = false;
      LIMIT.get().committed(sentBytes, isThrottled(), System.currentTimeMillis());
      if (Objects.requireNonNullElse(failing.remove(client), 0) >= FAILURES_TO_TELL) {
        LOG.info("Commits succeed again");
      }
    }

    @Override
    public void abortTransaction() {
      failIfOpen();
      super.abortTransaction();
    }

    @Override
    public void close() {
      failIfOpen();
      super.close();
    }

    private void failIfOpen() {
      BYTES.remove();
      if (!open) {
        return;
      }
      open = false;
      LIMIT.remove();
      failures.increment();
      int count = failing.merge(client, 1, Integer::sum);
      if (count >= FAILURES_TO_TELL && Integer.bitCount(count) == 1) {
        LOG.warn(
            "The last {} commits have failed, so nothing is put out, and the instance is unready. The latest had about {} kB, and ended after {} ms, where {} ms are allowed ({}); {}",
            count,
            sentBytes / 1000,
            (System.nanoTime() - begunNanos) / 1_000_000,
            timeoutMs,
            cause == null ? "it was aborted" : cause.getClass().getSimpleName(),
            isThrottled()
                ? "the broker throttles this client, so raise its producer_byte_rate quota, or transaction.timeout.ms in kafka.properties"
                : "check the brokers and the way to them, or raise transaction.timeout.ms in kafka.properties");
      }
    }

    private boolean isThrottled() {
      return throttleMs.metricValue() instanceof Double ms && ms > 0;
    }
  }
}
