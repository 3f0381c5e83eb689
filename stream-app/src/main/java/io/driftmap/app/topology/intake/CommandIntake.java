package io.driftmap.app.topology.intake;

import io.driftmap.app.topology.instance.InstanceScope;
import io.driftmap.app.topology.instance.Output;
import io.driftmap.app.topology.repartition.Address;
import io.driftmap.app.topology.repartition.RepartitionRecord;
import io.driftmap.app.topology.repartition.Signature;
import io.driftmap.schemas.BadObservationException;
import io.driftmap.schemas.CommandCodec;
import io.driftmap.schemas.OperatorCommand;
import io.driftmap.schemas.Rejection;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/**
 * The first step for commands. It rejects what is none, and passes each to the task that has its
 * network.
 */
@SuppressWarnings("NullAway.Init") // Kafka Streams calls init first.
public final class CommandIntake implements Processor<byte[], byte[], Address, byte[]> {
  private final InstanceScope instance;
  private ProcessorContext<Address, byte[]> context;
  private Output output;

  public CommandIntake(InstanceScope instance) {
    this.instance = instance;
  }

  @Override
  public void init(ProcessorContext<Address, byte[]> context) {
    this.context = context;
    output = new Output(context, instance);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata source = context.recordMetadata().orElseThrow();
    byte[] value = record.value() == null ? new byte[0] : record.value();
    try {
      OperatorCommand command = CommandCodec.decode(value);
      output.send(
          new Address.Inward(Address.partitionOf(command.network(), instance.partitions())),
          new RepartitionRecord.Commanded(
                  source.partition(),
                  source.offset(),
                  record.timestamp(),
                  command,
                  Signature.in(record.headers()))
              .encode());
    } catch (BadObservationException e) {
      output.passOn(
          Rejection.of(
              e.reason(),
              e.getMessage(),
              new Rejection.Origin(source.topic(), source.partition(), source.offset()),
              value));
    }
  }
}
