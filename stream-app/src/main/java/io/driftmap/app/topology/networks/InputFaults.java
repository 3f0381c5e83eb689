package io.driftmap.app.topology.networks;

import io.driftmap.app.concurrent.RepeatLimit;
import io.driftmap.app.monitor.output.Notices;
import io.driftmap.app.topology.instance.InstanceScope;
import io.driftmap.app.topology.instance.Output;
import io.driftmap.app.topology.repartition.RepartitionRecord;
import io.driftmap.schemas.Rejection;
import io.driftmap.schemas.StatusChanged;
import java.time.Duration;

/** Reports what concerns no single network: input that was lost, and records that are stray. */
final class InputFaults {
  private final InstanceScope instance;
  private final Output output;

  /** A producer that is pointed at the wrong topic must not raise an event for every record. */
  private final RepeatLimit repeats = new RepeatLimit(Duration.ofHours(1));

  InputFaults(InstanceScope instance, Output output) {
    this.instance = instance;
    this.output = output;
  }

  /** Moves a record of the repartition topic to the rejected topic. */
  void stray(Rejection.Origin origin, byte[] value, String why) {
    instance.telemetry().strayRecord();
    output.reject("", Rejection.of(Rejection.Reason.QUARANTINED, why, origin, value));
    if (repeats.isDue("stray")) {
      report(
          "offset %s of partition %s of %s is quarantined in the rejected topic, since %s; let nothing else write to that topic"
              .formatted(origin.offset(), origin.partition(), origin.topic(), why));
    }
  }

  /** Reports the part of a gap that is past the offset up to which its partition was dealt with. */
  void gap(RepartitionRecord.Gap gap, long dealtWith) {
    long from =
        Math.max(Math.max(gap.from(), dealtWith), instance.binding().start(gap.partition()));
    if (gap.to() > from) {
      instance.telemetry().lost(gap.to() - from);
      report(
          "offsets %s to %s of partition %s of %s were deleted before they were read; lengthen that topic's retention, or give it message.timestamp.type=LogAppendTime if its records have old timestamps"
              .formatted(
                  from,
                  gap.to() - 1,
                  gap.partition(),
                  instance.settings().config().kafka().topics().observations()));
    }
  }

  void replacedTopic(String notice) {
    instance.telemetry().replacedTopic();
    report(notice);
  }

  private void report(String reason) {
    output.status(Notices.WHOLE_MONITOR, StatusChanged.State.FAILING, reason);
  }
}
