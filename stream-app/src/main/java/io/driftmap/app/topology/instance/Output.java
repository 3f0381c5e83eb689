package io.driftmap.app.topology.instance;

import io.driftmap.app.config.KafkaSettings;
import io.driftmap.app.config.Values;
import io.driftmap.app.kafka.AnswerHeader;
import io.driftmap.app.kafka.CatchUpHeader;
import io.driftmap.app.monitor.intake.command.Answers;
import io.driftmap.app.monitor.intake.reading.Reading;
import io.driftmap.app.monitor.output.Listener;
import io.driftmap.app.monitor.output.Notices;
import io.driftmap.app.monitor.output.Outcome;
import io.driftmap.app.monitor.output.Refusal;
import io.driftmap.app.topology.repartition.Address;
import io.driftmap.app.topology.repartition.RepartitionRecord;
import io.driftmap.app.topology.transaction.Transactions;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.EventCodec;
import io.driftmap.schemas.FitCodec;
import io.driftmap.schemas.ObservationCodec;
import io.driftmap.schemas.OperatorCommand;
import io.driftmap.schemas.Rejection;
import io.driftmap.schemas.RejectionCodec;
import io.driftmap.schemas.StatusChanged;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Encodes, counts and forwards what a processor puts out. */
public final class Output implements Listener {
  private static final Logger LOG = LoggerFactory.getLogger(Output.class);

  private final ProcessorContext<Address, byte[]> context;
  private final InstanceScope instance;
  private final Predicate<Instant> timely;
  private final KafkaSettings.Topics topics;
  private final Telemetry telemetry;

  public Output(ProcessorContext<Address, byte[]> context, InstanceScope instance) {
    this(context, instance, time -> true);
  }

  private Output(
      ProcessorContext<Address, byte[]> context,
      InstanceScope instance,
      Predicate<Instant> timely) {
    this.context = context;
    this.instance = instance;
    this.timely = timely;
    topics = instance.settings().config().kafka().topics();
    telemetry = instance.telemetry();
  }

  /** The same, but only the events and fits of these times are marked as timely. */
  public Output marking(Predicate<Instant> isTimely) {
    return new Output(context, instance, isTimely);
  }

  /** Raises and logs a status event that comes from no hop. */
  public void status(String network, StatusChanged.State state, String reason) {
    Event event =
        Notices.status(instance.settings().config().name(), network, state, reason, Instant.now());
    LOG.atLevel(state == StatusChanged.State.FAILING ? Level.WARN : Level.INFO)
        .log("{}", IncidentLog.printable(event.summary()));
    event(event);
  }

  @Override
  public void event(Event event) {
    context.forward(record(event));
  }

  @Override
  public void answered(String ticket, Event answer, long returnedMs) {
    answer(answer, new AnswerHeader(ticket, AnswerHeader.Kind.FILED, returnedMs, Map.of()));
  }

  public void answer(Event answer, AnswerHeader header) {
    Record<Address, byte[]> record = record(answer);
    header.addTo(record.headers());
    context.forward(record);
  }

  /** Puts out one of a fit's records. */
  public void fit(String network, Instant time, FitCodec.Part part) {
    context.forward(
        dated(new Address.Outward(topics.fits(), network, part.key()), part.value(), time));
  }

  /** Whether the transaction can take more. */
  public boolean hasRoom() {
    return Transactions.hasRoom(context);
  }

  @Override
  public void rejected(Refusal refusal) {
    Rejection.Origin origin =
        new Rejection.Origin(
            topics.observations(), refusal.partition(), Math.max(0, refusal.offset()));
    byte[] parsed = ObservationCodec.encode(refusal.observation());
    reject(
        refusal.observation().network(),
        Rejection.of(refusal.reason(), refusal.message(), origin, parsed));
  }

  /** A {@code HopOutbox} has put them out, as it has the fits. */
  @Override
  public void refused(List<Refusal> refusals) {}

  /** Gives a reading that no monitor takes its outcome. */
  public void refuse(String network, Reading reading, Rejection.Reason reason, String why) {
    if (reading.complete()) {
      rejected(instance.settings().refusal(network, reading, reason, why));
    } else {
      counted(Outcome.INCOMPLETE, 1);
    }
  }

  /** Refuses a command that reached no monitor. */
  public void refuse(String ticket, OperatorCommand command, Instant time, String reason) {
    answer(
        Answers.refused(instance.settings().config().name(), command, time, reason),
        AnswerHeader.of(ticket, AnswerHeader.Kind.OTHER));
  }

  /** Counts a reading as discarded, and writes it to the rejected topic if asked to. */
  public void discard(String network, Reading reading, boolean written) {
    if (written || !reading.complete()) {
      refuse(network, reading, Rejection.Reason.DISCARDED, Notices.DISCARDED);
    } else {
      telemetry.rejected(Rejection.Reason.DISCARDED);
    }
  }

  /** Has a task put out a rejection of the first step, unless it has done so before. */
  public void passOn(Rejection rejection) {
    send(
        new Address.Inward(rejection.origin().partition() % instance.partitions()),
        new RepartitionRecord.Rejected(rejection).encode());
  }

  /** Puts out the rejection of a command, which is no reading, and is not counted as one. */
  public void rejectCommand(Rejection rejection) {
    send(new Address.Outward(topics.rejected(), ""), RejectionCodec.encode(rejection));
  }

  /** The network is empty if it is not known. */
  public void reject(String network, Rejection rejection) {
    telemetry.rejected(rejection.reason());
    if (telemetry.rejectionWarnings.isDue(rejection.reason().label())) {
      LOG.warn(
          "Records are being rejected as {}, and are kept in {}. For one of them, {}",
          rejection.reason().label(),
          topics.rejected(),
          IncidentLog.printable(rejection.message()));
    }
    send(new Address.Outward(topics.rejected(), network), RejectionCodec.encode(rejection));
  }

  @Override
  public void counted(Outcome outcome, int readings) {
    telemetry.counted(outcome, readings);
  }

  @Override
  public void omitted(Values.Omission omission) {
    telemetry.omitted(omission.cause());
  }

  public void send(Address address, byte[] value) {
    context.forward(new Record<>(address, value, context.currentSystemTimeMs()));
  }

  private Record<Address, byte[]> record(Event event) {
    telemetry.raised(event);
    IncidentLog.note(event);
    return dated(
        new Address.Outward(topics.events(), event.subject()),
        EventCodec.encode(event),
        event.time());
  }

  private Record<Address, byte[]> dated(Address address, byte[] value, Instant time) {
    Record<Address, byte[]> record = new Record<>(address, value, context.currentSystemTimeMs());
    if (timely.test(time)) {
      CatchUpHeader.addTo(record.headers());
    }
    return record;
  }
}
