package io.driftmap.app.topology.topics;

import io.driftmap.app.monitor.intake.reading.Packer;
import io.driftmap.app.monitor.intake.reading.Unpacker;
import io.driftmap.app.monitor.intake.reading.UnreadableStateException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A record of the settings topic: the settings and the topics that the stored state belongs to.
 *
 * @param sequence how many came before it. Of two with one number, the first counts
 * @param storedUnder as {@link Settings#storedUnder}
 * @param topicIds by name; a topic that is deleted and created again has another
 * @param starts where each input partition began when the monitor was first pointed at it
 * @param readings the last change that outdated the stored readings
 * @param offsets the last change that outdated the input's offsets
 * @param notice what the operator should know about this change, if anything
 */
public record SettingsRecord(
    int sequence,
    String storedUnder,
    String input,
    Map<String, String> topicIds,
    List<Long> starts,
    Cutoff readings,
    Cutoff offsets,
    String notice) {
  private static final int VERSION = 1;
  private static final String FROM = " from ";

  /**
   * A change, and where each partition of the repartition topic ended at it.
   *
   * @param sequence that of the binding that made the change
   */
  public record Cutoff(int sequence, List<Long> ends) {
    static final Cutoff NONE = new Cutoff(0, List.of());

    /** Whether a batch was written before the change. */
    public boolean excludes(int task, long offset) {
      return task < ends.size() && offset < ends.get(task);
    }
  }

  /** The first release wrote only the first text, and ignores what follows it. */
  public static SettingsRecord decode(byte[] bytes) {
    Unpacker in = new Unpacker(bytes, VERSION);
    String text = in.text();
    int split = text.lastIndexOf(FROM);
    if (split < 0) {
      throw new UnreadableStateException("it names no input topic");
    }
    String storedUnder = text.substring(0, split);
    String input = text.substring(split + FROM.length());
    if (!in.hasMore()) {
      return new SettingsRecord(
          0, storedUnder, input, Map.of(), List.of(), Cutoff.NONE, Cutoff.NONE, "");
    }
    int sequence = in.natural();
    Map<String, String> ids = new TreeMap<>();
    for (int left = in.count(); left > 0; left--) {
      ids.put(in.text(), in.text());
    }
    return new SettingsRecord(
        sequence,
        storedUnder,
        input,
        ids,
        unpack(in),
        new Cutoff(in.natural(), unpack(in)),
        new Cutoff(in.natural(), unpack(in)),
        in.text());
  }

  public byte[] encode() {
    Packer out = new Packer(VERSION).text(describe()).integer(sequence).integer(topicIds.size());
    new TreeMap<>(topicIds).forEach((topic, id) -> out.text(topic).text(id));
    pack(starts, out);
    pack(readings.ends, out.integer(readings.sequence));
    pack(offsets.ends, out.integer(offsets.sequence));
    return out.text(notice).toBytes();
  }

  String describe() {
    return describe(storedUnder, input);
  }

  static String describe(String storedUnder, String input) {
    return storedUnder + FROM + input;
  }

  /** The first offset of an input partition that the monitor is answerable for. */
  public long start(int partition) {
    return partition < starts.size() ? starts.get(partition) : 0;
  }

  private static void pack(List<Long> offsets, Packer out) {
    out.integer(offsets.size());
    offsets.forEach(out::integer);
  }

  private static List<Long> unpack(Unpacker in) {
    List<Long> offsets = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      offsets.add(in.integer());
    }
    return offsets;
  }
}
