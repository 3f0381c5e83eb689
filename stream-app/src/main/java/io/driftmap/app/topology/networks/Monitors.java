package io.driftmap.app.topology.networks;

import io.driftmap.app.monitor.intake.reading.Packer;
import io.driftmap.app.monitor.intake.reading.Reading;
import io.driftmap.app.monitor.intake.reading.Unpacker;
import io.driftmap.app.monitor.intake.reading.UnreadableStateException;
import io.driftmap.app.monitor.output.Notices;
import io.driftmap.app.monitor.state.store.Storage;
import io.driftmap.app.topology.client.NetworkList;
import io.driftmap.app.topology.input.OffsetMarks;
import io.driftmap.app.topology.instance.InstanceScope;
import io.driftmap.app.topology.instance.Output;
import io.driftmap.app.topology.instance.Telemetry;
import io.driftmap.app.topology.repartition.Address;
import io.driftmap.app.topology.repartition.RepartitionRecord;
import io.driftmap.app.topology.topics.SettingsRecord;
import io.driftmap.app.topology.topics.Topics;
import io.driftmap.app.topology.transaction.BeforeCommit;
import io.driftmap.app.topology.transaction.Transactions;
import io.driftmap.schemas.Rejection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** The second step: it reads one task's batches, and gives that task's networks their turns. */
@SuppressWarnings("NullAway.Init") // Kafka Streams calls init first.
public final class Monitors implements Processor<Integer, byte[], Address, byte[]> {
  public static final String HOOK = "monitor-commit";

  /** The key of the {@link SettingsRecord} that the task last followed. */
  private static final String BOUND = "bound";

  private static final int VERSION = 1;
  private static final Duration TICK = Duration.ofMillis(10);

  private final InstanceScope instance;

  private ProcessorContext<Address, byte[]> context;
  private Output output;
  private Storage storage;
  private OffsetMarks marks;

  /** Where each partition's last gap ended. After a rebalance, a gap can come twice. */
  private OffsetMarks gaps;

  /** How far the task's own partition of the repartition topic has been taken. */
  private OffsetMarks taken;

  private Networks networks;
  private Scheduler scheduler;
  private CommandRouter commands;
  private Expiry expiry;
  private InputFaults faults;
  private int task;
  private boolean loaded;
  private @Nullable Cancellable ticking;

  public Monitors(InstanceScope instance) {
    this.instance = instance;
  }

  @Override
  public void init(ProcessorContext<Address, byte[]> context) {
    abandon();
    this.context = context;
    task = context.taskId().partition();
    output = new Output(context, instance);
    storage = new ChangelogStorage(context.getStateStore(Topics.STORE));
    marks = new OffsetMarks(storage.within("marks/"));
    gaps = new OffsetMarks(storage.within("gaps/"));
    String repartition = Topics.repartition(instance.settings().config());
    taken =
        new OffsetMarks(
            storage.within("taken/" + instance.binding().topicIds().get(repartition) + "/"));
    networks = new Networks(instance, storage, marks, output, this::wake);
    scheduler = new Scheduler(networks, output);
    commands = new CommandRouter(instance, networks, marks, storage.within("commands/"), output);
    expiry = new Expiry(instance.ends(), marks);
    faults = new InputFaults(instance, output);
    BeforeCommit.run(context, HOOK, this::save);
    context.schedule(
        Duration.ofSeconds(1), PunctuationType.WALL_CLOCK_TIME, nowMs -> checkNetworks());
    keepTicking();
  }

  @Override
  public void process(Record<Integer, byte[]> record) {
    load();
    RecordMetadata source = context.recordMetadata().orElseThrow();
    if (!taken.advance(task, source.offset() + 1)) {
      return;
    }
    Rejection.Origin origin = new Rejection.Origin(source.topic(), task, source.offset());
    byte[] value = record.value() == null ? new byte[0] : record.value();
    RepartitionRecord batch;
    try {
      batch = RepartitionRecord.decode(value);
    } catch (UnreadableStateException e) {
      faults.stray(origin, value, "it is not one of the monitor's records");
      return;
    }
    boolean ofThisInput = !instance.binding().offsets().excludes(task, source.offset());
    if (batch instanceof RepartitionRecord.Query query) {
      NetworkList.answer(query, instance.token(), networks.summaries(), storage);
    } else if (batch instanceof RepartitionRecord.Commanded command) {
      commands.take(command);
    } else if (batch instanceof RepartitionRecord.Piece piece) {
      commands.take(piece);
      Transactions.hasRoom(context);
    } else if (batch instanceof RepartitionRecord.Rejected rejected) {
      reject(rejected.rejection(), ofThisInput);
    } else if (batch instanceof RepartitionRecord.Readings readings) {
      if (instance.binding().readings().excludes(task, source.offset())) {
        readings.readings().forEach(reading -> output.discard(readings.network(), reading, false));
      } else if (belongsHere(readings)) {
        Transactions.promise(context, value.length);
        deliver(readings);
      } else {
        faults.stray(origin, value, "its readings are of another partition or model");
      }
    } else if (ofThisInput && batch instanceof RepartitionRecord.Mark mark) {
      marks.advance(mark.partition(), mark.offset());
    } else if (ofThisInput && batch instanceof RepartitionRecord.Gap gap) {
      follow(gap);
    }
  }

  @Override
  public void close() {
    abandon();
    instance.telemetry().withdraw(this);
  }

  /** Not in {@link #init}, since it may put out events. */
  private void load() {
    if (loaded) {
      return;
    }
    loaded = true;
    SettingsRecord binding = instance.binding();
    byte[] stored = storage.get(BOUND);
    int followed = stored == null ? 0 : new Unpacker(stored, VERSION).natural();
    if (followed < binding.offsets().sequence()) {
      marks.clear();
      gaps.clear();
    }
    networks.load(
        followed < binding.readings().sequence()
            ? Optional.of(
                Notices.REBOUND
                    + instance.settings().storedUnder()
                    + ", so its readings, the fit, the detectors and the analyses are rebuilt")
            : Optional.empty());
    if (followed != binding.sequence()) {
      storage.put(BOUND, new Packer(VERSION).integer(binding.sequence()).toBytes());
      if (task == 0 && !binding.notice().isEmpty()) {
        faults.replacedTopic(binding.notice());
      }
    }
  }

  private void reject(Rejection rejection, boolean ofThisInput) {
    Rejection.Origin origin = rejection.origin();
    if (origin.topic().equals(instance.settings().config().kafka().topics().commands())) {
      commands.reject(rejection);
    } else if (!ofThisInput || origin.offset() >= marks.offset(origin.partition())) {
      output.reject("", rejection);
    }
  }

  private void follow(RepartitionRecord.Gap gap) {
    if (gap.to() < gap.from()) {
      // Its offsets will be used again, for records that are new.
      marks.set(gap.partition(), gap.to());
      gaps.set(gap.partition(), gap.to());
    } else if (task == 0) {
      faults.gap(gap, Math.max(marks.offset(gap.partition()), gaps.offset(gap.partition())));
      gaps.advance(gap.partition(), gap.to());
    }
  }

  private boolean belongsHere(RepartitionRecord.Readings batch) {
    return !batch.network().isEmpty()
        && Address.partitionOf(batch.network(), instance.partitions()) == task
        && batch.readings().stream().allMatch(instance.settings().layout()::fits);
  }

  /** Readings from the future are rejected first, so that they start no network and keep none. */
  private void deliver(RepartitionRecord.Readings batch) {
    long nowMs = System.currentTimeMillis();
    List<Reading> plausible = new ArrayList<>(batch.readings().size());
    long firstNew = marks.offset(batch.partition());
    for (Reading reading : batch.readings()) {
      if (reading.offset() < firstNew) {
        continue;
      }
      Optional<String> ahead = instance.settings().tooFarAhead(reading.timeMs(), nowMs);
      if (ahead.isPresent()) {
        output.refuse(batch.network(), reading, Rejection.Reason.FUTURE, ahead.get());
      } else {
        plausible.add(reading);
      }
    }
    if (!plausible.isEmpty()) {
      networks.deliver(batch.network(), batch.partition(), batch.keyed(), plausible);
      commands.heard(batch.network());
    }
  }

  private void wake(Network network) {
    scheduler.wake(network);
    keepTicking();
  }

  /** Every punctuation asks for a commit, so the quick one runs only while there is work. */
  private void keepTicking() {
    if (ticking == null) {
      ticking = context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, nowMs -> tick());
    }
  }

  private void tick() {
    load();
    scheduler.tick();
    if (scheduler.isIdle() && ticking != null) {
      ticking.cancel();
      ticking = null;
      ThreadTurns.leave(scheduler);
    }
  }

  private void checkNetworks() {
    load();
    commands.expire();
    if (expiry.advance()) {
      networks.expire(expiry);
    }
    if (!scheduler.isIdle()) {
      keepTicking();
    }
    Telemetry.Totals totals = new Telemetry.Totals();
    for (Network network : networks.running()) {
      networks.attempt(
          network,
          one -> {
            if (!scheduler.isBusy(one) && (one.monitor().isWriting() || one.noticeSilence())) {
              networks.changed(one);
              wake(one);
            }
            totals.add(one.monitor(), scheduler.isBusy(one));
          });
    }
    instance.telemetry().update(this, totals, networks.quarantined());
  }

  private void save() {
    marks.save();
    taken.save();
    gaps.save();
    commands.save();
    networks.save();
  }

  private void abandon() {
    if (loaded) {
      networks.close();
      ThreadTurns.leave(scheduler);
    }
    loaded = false;
    ticking = null;
  }
}
