package io.driftmap.app.topology;

import io.driftmap.app.monitor.reading.Packer;
import io.driftmap.app.monitor.reading.Unpacker;
import io.driftmap.app.monitor.reading.UnreadableStateException;
import io.driftmap.app.monitor.store.Storage;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** The pieces of {@link NetworkImage}s that one task has been sent, until their commands come. */
final class StagedImages {
  private static final int VERSION = 1;

  /** What an interrupted load left behind is deleted after this long without a further piece. */
  private static final Duration KEPT = Duration.ofHours(1);

  private record Head(String id, int received, int count, long heardMs) {}

  private final Storage heads;
  private final Storage pieces;
  private final Map<String, Head> staged = new HashMap<>();

  StagedImages(Storage storage) {
    heads = storage.within("heads/");
    pieces = storage.within("pieces/");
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
      pieces.put(piece.id() + "/" + piece.index(), piece.bytes());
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

  /** Takes out a network's image, if it is whole. */
  Optional<NetworkImage> take(String network) {
    Optional<byte[]> bytes =
        Optional.ofNullable(staged.get(network))
            .filter(head -> head.received == head.count)
            .map(head -> pieces.getLarge(head.id));
    drop(network);
    try {
      return bytes.map(NetworkImage::decode);
    } catch (UnreadableStateException | IllegalArgumentException damaged) {
      return Optional.empty();
    }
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

  private void drop(String network) {
    Head head = staged.remove(network);
    if (head != null) {
      pieces.putLarge(head.id, new byte[0]);
      heads.put(network, null);
    }
  }
}
