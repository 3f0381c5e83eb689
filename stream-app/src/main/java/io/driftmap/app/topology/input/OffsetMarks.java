package io.driftmap.app.topology.input;

import io.driftmap.app.monitor.intake.reading.UnreadableStateException;
import io.driftmap.app.monitor.state.store.Storage;
import io.driftmap.app.topology.repartition.RepartitionRecord;
import java.util.HashMap;
import java.util.Map;

/**
 * How far each partition of a topic has reached one task. Kafka forgets a group's offsets after a
 * long pause, and these keep what it then reads again from counting twice.
 */
public final class OffsetMarks {
  private final Storage storage;
  private final Map<Integer, Long> offsets = new HashMap<>();
  private final Map<Integer, RepartitionRecord.Mark> unsaved = new HashMap<>();

  public OffsetMarks(Storage storage) {
    this.storage = storage;
    for (String key : storage.keys("")) {
      try {
        byte[] saved = storage.get(key);
        if (saved != null
            && RepartitionRecord.decode(saved) instanceof RepartitionRecord.Mark mark) {
          offsets.put(mark.partition(), mark.offset());
        }
      } catch (UnreadableStateException e) {
        // The partition's next mark takes its place.
        storage.put(key, null);
      }
    }
  }

  /** Moves a partition's mark on to this offset, and returns whether that is further. */
  public boolean advance(int partition, long offset) {
    boolean further = offset > offset(partition);
    if (further) {
      set(partition, offset);
    }
    return further;
  }

  public void set(int partition, long offset) {
    offsets.put(partition, offset);
    unsaved.put(partition, new RepartitionRecord.Mark(partition, offset));
  }

  /** How far the partition has been dealt with. */
  public long offset(int partition) {
    return offsets.getOrDefault(partition, 0L);
  }

  public Map<Integer, Long> offsets() {
    return Map.copyOf(offsets);
  }

  /** Forgets them all, since the input is another. */
  public void clear() {
    storage.clear();
    offsets.clear();
    unsaved.clear();
  }

  /** Whether everything that the partition held at the snapshot has arrived. */
  boolean passed(InputEnds.Snapshot snapshot, int partition) {
    return offset(partition) >= snapshot.ends().getOrDefault(partition, 0L);
  }

  public boolean passedAll(InputEnds.Snapshot snapshot) {
    return snapshot.ends().keySet().stream().allMatch(partition -> passed(snapshot, partition));
  }

  public void save() {
    unsaved.forEach((partition, mark) -> storage.put(partition.toString(), mark.encode()));
    unsaved.clear();
  }
}
