package io.driftmap.app.topology;

import io.driftmap.app.monitor.store.Shelf;
import java.util.HashMap;
import java.util.Map;

/** How far each input partition's records have reached one share of the networks. */
final class Marks {
  private final Shelf shelf;
  private final Map<Integer, Long> offsets = new HashMap<>();
  private final Map<Integer, Parcel.Mark> unsaved = new HashMap<>();

  Marks(Shelf shelf) {
    this.shelf = shelf;
    for (String key : shelf.keys("")) {
      byte[] saved = shelf.get(key);
      if (saved != null && Parcel.decode(saved) instanceof Parcel.Mark mark) {
        offsets.put(mark.partition(), mark.offset());
      }
    }
  }

  void note(Parcel.Mark mark) {
    offsets.put(mark.partition(), mark.offset());
    unsaved.put(mark.partition(), mark);
  }

  /** Whether everything that the partition held at the snapshot has arrived. */
  boolean passed(InputEnds.Snapshot snapshot, int partition) {
    return offsets.getOrDefault(partition, 0L) >= snapshot.ends().getOrDefault(partition, 0L);
  }

  boolean passedAll(InputEnds.Snapshot snapshot) {
    return snapshot.ends().keySet().stream().allMatch(partition -> passed(snapshot, partition));
  }

  void save() {
    unsaved.forEach((partition, mark) -> shelf.put(partition.toString(), mark.encode()));
    unsaved.clear();
  }
}
