package io.driftmap.app.topology.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.driftmap.app.files.RecordSink;
import io.driftmap.app.kafka.InputRecords;
import io.driftmap.app.monitor.intake.reading.Reading;
import io.driftmap.app.topology.input.InputPositions;
import io.driftmap.app.topology.instance.InstanceScope;
import io.driftmap.app.topology.instance.Output;
import io.driftmap.app.topology.repartition.Address;
import io.driftmap.app.topology.repartition.RepartitionRecord;
import io.driftmap.app.topology.transaction.BeforeCommit;
import io.driftmap.app.topology.transaction.Transactions;
import io.driftmap.schemas.BadObservationException;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.Rejection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/**
 * The first step, for one input partition. It finds what is no observation, passes the rest on in
 * batches of one network each, and marks for every monitor how far it has read.
 */
@SuppressWarnings("NullAway.Init") // Kafka Streams calls init first.
public final class Intake implements Processor<byte[], byte[], Address, byte[]> {
  public static final String HOOK = "intake-commit";

  private static final int MAX_BUFFERED = 20_000;

  /** About the bytes of a reading in a batch, once that is compressed. */
  private static final int READING_BYTES = 40;

  private static final class Batch {
    final byte[] key;
    final List<Reading> readings = new ArrayList<>();
    boolean keyed = true;

    Batch(String network) {
      key = network.getBytes(UTF_8);
    }
  }

  private final InstanceScope instance;
  private final Map<String, Batch> batches = new LinkedHashMap<>();
  private final UnknownPlaces places = new UnknownPlaces();
  private ProcessorContext<Address, byte[]> context;
  private Output output;
  private TopicPartition input;
  private int records;
  private int buffered;
  private long position;
  private long marked;

  public Intake(InstanceScope instance) {
    this.instance = instance;
  }

  @Override
  public void init(ProcessorContext<Address, byte[]> context) {
    this.context = context;
    output = new Output(context, instance);
    input =
        new TopicPartition(
            instance.settings().config().kafka().topics().observations(),
            context.taskId().partition());
    batches.clear();
    records = 0;
    buffered = 0;
    position = 0;
    marked = 0;
    BeforeCommit.run(context, HOOK, this::flush);
    context.schedule(
        Duration.ofSeconds(1),
        PunctuationType.WALL_CLOCK_TIME,
        now -> position = InputPositions.beyond(input, position));
    instance.progress().advance(input.partition(), 0, 0);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    long offset = context.recordMetadata().orElseThrow().offset();
    position = offset + 1;
    records++;
    if (record.value() == null) {
      instance.telemetry().tombstone();
    }
    InputRecords.read(
        instance.payloads(),
        record.key(),
        record.value(),
        record.timestamp(),
        record.headers(),
        new Sink(record, offset));
    if (buffered >= MAX_BUFFERED) {
      flush();
    }
  }

  @Override
  public void close() {
    InputPositions.forget(input);
    instance.progress().withdraw(input.partition());
  }

  private void flush() {
    // First, since a task weighs what follows against its marks.
    InputPositions.takeGap(input).ifPresent(gap -> sendToAll(gap.encode()));
    batches.forEach(
        (network, batch) -> {
          Address task = new Address.Inward(Address.partitionOf(network, instance.partitions()));
          new RepartitionRecord.Readings(network, input.partition(), batch.keyed, batch.readings)
              .encode(bytes -> output.send(task, bytes));
        });
    batches.clear();
    instance.telemetry().received(records);
    instance.progress().advance(input.partition(), position, Math.max(records, buffered));
    records = 0;
    buffered = 0;

    if (position != marked) {
      sendToAll(new RepartitionRecord.Mark(input.partition(), position).encode());
      marked = position;
    }
  }

  private void sendToAll(byte[] record) {
    for (int task = 0; task < instance.partitions(); task++) {
      output.send(new Address.Inward(task), record);
    }
  }

  /** Takes the readings of one record. */
  private final class Sink implements RecordSink {
    private final Record<byte[], byte[]> record;
    private final long offset;

    Sink(Record<byte[], byte[]> record, long offset) {
      this.record = record;
      this.offset = offset;
    }

    @Override
    public void accept(Observation observation) throws BadObservationException {
      Reading reading = instance.settings().read(observation, input.partition(), offset, output);
      places.see(observation);
      Batch batch = batches.computeIfAbsent(observation.network(), Batch::new);
      batch.readings.add(reading);
      batch.keyed &= Arrays.equals(record.key(), batch.key);
      buffered++;
      Transactions.promise(context, READING_BYTES);
    }

    @Override
    public void reject(BadObservationException problem, byte[] original) {
      Rejection.Origin origin = new Rejection.Origin(input.topic(), input.partition(), offset);
      output.passOn(Rejection.of(problem.reason(), problem.getMessage(), origin, original));
    }
  }
}
