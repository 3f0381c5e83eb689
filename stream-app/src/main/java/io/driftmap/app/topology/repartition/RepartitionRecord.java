package io.driftmap.app.topology.repartition;

import io.driftmap.app.kafka.AnswerHeader;
import io.driftmap.app.monitor.intake.command.CommandQueue;
import io.driftmap.app.monitor.intake.reading.Packer;
import io.driftmap.app.monitor.intake.reading.Reading;
import io.driftmap.app.monitor.intake.reading.Unpacker;
import io.driftmap.app.monitor.intake.reading.UnreadableStateException;
import io.driftmap.schemas.OperatorCommand;
import io.driftmap.schemas.Rejection;
import io.driftmap.schemas.RejectionCodec;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;

/** A record of the repartition topic. After its version comes its kind. */
public sealed interface RepartitionRecord
    permits RepartitionRecord.Readings,
        RepartitionRecord.Mark,
        RepartitionRecord.Gap,
        RepartitionRecord.Query,
        RepartitionRecord.Commanded,
        RepartitionRecord.Piece,
        RepartitionRecord.Rejected {
  int VERSION = 1;

  int MARK = 0;
  int READINGS = 1;
  int GAP = 2;
  int QUERY = 3;
  int COMMAND = 4;
  int PIECE = 5;
  int REJECTED = 6;

  static RepartitionRecord decode(byte[] bytes) {
    Unpacker in = new Unpacker(bytes, VERSION);
    RepartitionRecord batch =
        switch (in.natural()) {
          case MARK -> new Mark(in.natural(), in.integer());
          case READINGS -> new Readings(in.text(), in.natural(), in.flag(), Reading.unpack(in));
          case GAP -> new Gap(in.natural(), in.integer(), in.integer());
          case QUERY -> Query.unpack(in);
          case COMMAND ->
              new Commanded(
                  in.natural(),
                  in.integer(),
                  in.integer(),
                  CommandQueue.unpack(in),
                  new Signature(in.integer(), in.text()));
          case PIECE -> new Piece(in.text(), in.text(), in.natural(), in.natural(), in.bytes());
          case REJECTED -> Rejected.unpack(in);
          default -> throw new UnreadableStateException("its kind is unknown");
        };
    if (in.hasMore()) {
      throw new UnreadableStateException("it is too long");
    }
    return batch;
  }

  /**
   * Consecutive readings of one network.
   *
   * @param keyed whether every one came with its network as its key
   */
  record Readings(String network, int partition, boolean keyed, List<Reading> readings)
      implements RepartitionRecord {
    public void encode(Consumer<byte[]> records) {
      Reading.pack(
          readings,
          () -> new Packer(VERSION).integer(READINGS).text(network).integer(partition).flag(keyed),
          records);
    }
  }

  /**
   * Says that an input partition was to be read at {@code from}, which it no longer has, and is
   * read from {@code to}. That is earlier if the broker lost its end.
   */
  record Gap(int partition, long from, long to) implements RepartitionRecord {
    public byte[] encode() {
      return new Packer(VERSION)
          .integer(GAP)
          .integer(partition)
          .integer(from)
          .integer(to)
          .toBytes();
    }
  }

  /** Says that everything before this offset has been passed on. */
  record Mark(int partition, long offset) implements RepartitionRecord {
    public byte[] encode() {
      return new Packer(VERSION).integer(MARK).integer(partition).integer(offset).toBytes();
    }
  }

  /** Asks a task for its part of the {@code NetworkList}. */
  record Query(String id, Signature signature) implements RepartitionRecord {
    /**
     * An earlier release named an action and a network too. Such a request is past its deadline by
     * now.
     */
    static Query unpack(Unpacker in) {
      String id = in.text();
      in.text();
      in.text();
      return new Query(id, new Signature(in.integer(), in.text()));
    }

    public byte[] encode() {
      return new Packer(VERSION)
          .integer(QUERY)
          .text(id)
          .text("LIST")
          .text("")
          .integer(signature.deadlineMs())
          .text(signature.mac())
          .toBytes();
    }
  }

  /** An operator's command, with its place in their topic. */
  record Commanded(
      int partition, long offset, long timestampMs, OperatorCommand command, Signature signature)
      implements RepartitionRecord {
    public String ticket() {
      return AnswerHeader.ticket(partition, offset, timestampMs);
    }

    /** When it was sent, which is the time of an answer that no hop gives. */
    public Instant sent() {
      return Instant.ofEpochMilli(timestampMs);
    }

    public byte[] encode() {
      Packer out =
          new Packer(VERSION)
              .integer(COMMAND)
              .integer(partition)
              .integer(offset)
              .integer(timestampMs);
      return CommandQueue.pack(command, out)
          .integer(signature.deadlineMs())
          .text(signature.mac())
          .toBytes();
    }
  }

  /** One of the pieces of a {@code NetworkImage}, which share an id. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Piece(String network, String id, int index, int count, byte[] bytes)
      implements RepartitionRecord {
    public byte[] encode() {
      return new Packer(VERSION)
          .integer(PIECE)
          .text(network)
          .text(id)
          .integer(index)
          .integer(count)
          .bytes(bytes)
          .toBytes();
    }
  }

  /** A record that is no observation, or no command. */
  record Rejected(Rejection rejection) implements RepartitionRecord {
    static Rejected unpack(Unpacker in) {
      try {
        return new Rejected(RejectionCodec.decode(in.bytes()));
      } catch (IllegalArgumentException e) {
        throw new UnreadableStateException("it holds no rejection");
      }
    }

    public byte[] encode() {
      return new Packer(VERSION)
          .integer(REJECTED)
          .bytes(RejectionCodec.encode(rejection))
          .toBytes();
    }
  }
}
