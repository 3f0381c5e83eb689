package io.driftmap.app.topology.networks;

import io.driftmap.app.monitor.intake.reading.Packer;
import io.driftmap.app.monitor.intake.reading.Unpacker;
import io.driftmap.app.monitor.intake.reading.UnreadableStateException;
import io.driftmap.app.monitor.state.store.Storage;
import io.driftmap.app.topology.client.NetworkImage;
import io.driftmap.app.topology.repartition.RepartitionRecord;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/**
 * The {@link NetworkImage}s that one task has been sent, until their commands come. Each piece is
 * written where it will stay, so that no transaction has to move a whole state.
 */
final class StagedImages {
  private static final int VERSION = 1;

  /** What an interrupted load left behind is deleted after this long without a further piece. */
  private static final Duration KEPT = Duration.ofHours(1);

  private record Head(String id, int received, int count, long heardMs) {}

  private final Storage heads;
  private final Function<String, Storage> states;
  private final Map<String, Head> staged = new HashMap<>();

  /** {@code states} gives the place of an image by its id. */
  StagedImages(Storage storage, Function<String, Storage> states) {
    heads = storage.within("heads/");
    this.states = states;
    for (String network : heads.keys("")) {
      Unpacker in = new Unpacker(Objects.requireNonNull(heads.get(network)), VERSION);
      staged.put(network, new Head(in.text(), in.natural(), in.natural(), in.integer()));
    }
  }

  /** A first piece takes the place of the network's earlier image. */
  void add(RepartitionRecord.Piece piece, long nowMs) {
    if (piece.index() == 0) {
      drop(piece.network());
    }
    Head head = staged.get(piece.network());
    if (head == null
        ? piece.index() == 0
        : head.id.equals(piece.id()) && head.received == piece.index()) {
      try {
        NetworkImage.store(piece.bytes(), states.apply(piece.id()));
      } catch (UnreadableStateException damaged) {
        // The image stays short, and its command is refused.
        return;
      }
      staged.put(piece.network(), new Head(piece.id(), piece.index() + 1, piece.count(), nowMs));
      heads.put(
          piece.network(),
          new Packer(VERSION)
              .text(piece.id())
              .integer(piece.index() + 1L)
              .integer(piece.count())
              .integer(nowMs)
              .toBytes());
    }
  }

  /** A network's image, if it is whole. The caller must {@link #drop} it or {@link #handOver}. */
  Optional<NetworkImage> whole(String network) {
    try {
      return Optional.ofNullable(staged.get(network))
          .filter(head -> head.received == head.count)
          .map(head -> NetworkImage.take(states.apply(head.id)));
    } catch (UnreadableStateException | IllegalArgumentException damaged) {
      return Optional.empty();
    }
  }

  /**
   * Lets go of a network's image, whose state is the network's own from now on, and gives its id.
   */
  String handOver(String network) {
    heads.put(network, null);
    return Objects.requireNonNull(staged.remove(network)).id;
  }

  void expire(long nowMs) {
    Map.copyOf(staged)
        .forEach(
            (network, head) -> {
              if (nowMs - head.heardMs > KEPT.toMillis()) {
                drop(network);
              }
            });
  }

  void drop(String network) {
    if (staged.containsKey(network)) {
      states.apply(handOver(network)).clear();
    }
  }
}
