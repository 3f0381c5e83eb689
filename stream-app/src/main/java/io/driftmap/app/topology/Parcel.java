package io.driftmap.app.topology;

import io.driftmap.app.monitor.reading.Packer;
import io.driftmap.app.monitor.reading.Reading;
import io.driftmap.app.monitor.reading.Unpacker;
import java.util.List;
import java.util.function.Consumer;

/** A record of the repartition topic, from one input partition. */
sealed interface Parcel {
  int VERSION = 1;

  static Parcel decode(byte[] bytes) {
    Unpacker in = new Unpacker(bytes, VERSION);
    return in.flag()
        ? new Readings(in.text(), in.natural(), in.flag(), Reading.unpack(in))
        : new Mark(in.natural(), in.integer());
  }

  /**
   * Consecutive readings of one network.
   *
   * @param keyed whether every one came with its network as its key
   */
  record Readings(String network, int partition, boolean keyed, List<Reading> readings)
      implements Parcel {
    void encode(Consumer<byte[]> records) {
      Reading.pack(
          readings,
          () -> new Packer(VERSION).flag(true).text(network).integer(partition).flag(keyed),
          records);
    }
  }

  /** Says that everything before this offset has been passed on. */
  record Mark(int partition, long offset) implements Parcel {
    byte[] encode() {
      return new Packer(VERSION).flag(false).integer(partition).integer(offset).toBytes();
    }
  }
}
