package io.driftmap.app.monitor.intake.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.driftmap.app.monitor.intake.clock.Hops;
import io.driftmap.app.monitor.intake.reading.Packer;
import io.driftmap.app.monitor.intake.reading.Unpacker;
import io.driftmap.app.monitor.intake.reading.UnreadableStateException;
import io.driftmap.app.monitor.state.store.Storage;
import io.driftmap.schemas.BadObservationException;
import io.driftmap.schemas.CommandCodec;
import io.driftmap.schemas.OperatorCommand;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;

/** One network's commands that have yet to act, in the order in which they will. */
public final class CommandQueue {
  private static final int VERSION = 1;

  private final Storage storage;
  private final Hops hops;
  private final NavigableSet<FiledCommand> waiting =
      new TreeSet<>(
          Comparator.comparingLong(FiledCommand::afterMs)
              .thenComparingLong(FiledCommand::timeMs)
              .thenComparingLong(FiledCommand::number));
  private long filed;

  public CommandQueue(Storage storage, Hops hops) {
    this.storage = storage;
    this.hops = hops;
    for (String key : storage.keys("")) {
      Unpacker in = new Unpacker(Objects.requireNonNull(storage.get(key)), VERSION);
      FiledCommand one =
          new FiledCommand(
              in.integer(),
              in.text(),
              unpack(in),
              in.integer(),
              in.integer(),
              in.flag(),
              in.hasMore() && in.flag());
      waiting.add(one);
      filed = Math.max(filed, one.number() + 1);
    }
  }

  /** Reads a command that was stored as text. */
  public static OperatorCommand unpack(Unpacker in) {
    try {
      return CommandCodec.decode(in.text().getBytes(UTF_8));
    } catch (BadObservationException e) {
      throw new UnreadableStateException("it holds no command");
    }
  }

  /** Writes what {@link #unpack} reads. */
  public static Packer pack(OperatorCommand command, Packer out) {
    return out.text(new String(CommandCodec.encode(command), UTF_8));
  }

  /**
   * Files a command for this event time. One that is no later than the hop which has been reached
   * acts at once.
   */
  public void file(String ticket, OperatorCommand command, long timeMs, long reachedMs) {
    file(ticket, command, timeMs, reachedMs, false);
  }

  /** The same for one that is to act again, without another answer. */
  public void fileAnswered(OperatorCommand command, long timeMs, long reachedMs) {
    file("", command, timeMs, reachedMs, true);
  }

  /** Lets every command act without waiting for the clock. */
  public void hasten(long closedMs) {
    for (FiledCommand one : all()) {
      remove(one);
      file(
          one.ticket(),
          one.command(),
          one.timeMs(),
          Math.max(closedMs, one.timeMs()),
          one.answered());
    }
  }

  public void clear() {
    all().forEach(this::remove);
  }

  private void file(
      String ticket, OperatorCommand command, long timeMs, long reachedMs, boolean answered) {
    boolean atOnce = timeMs <= reachedMs;
    FiledCommand one =
        new FiledCommand(
            filed++,
            ticket,
            command,
            atOnce ? reachedMs : hops.alignment().floorMs(timeMs, hops.hopMs()),
            Math.max(timeMs, reachedMs),
            atOnce,
            answered);
    waiting.add(one);
    storage.put(
        Long.toString(one.number()),
        pack(command, new Packer(VERSION).integer(one.number()).text(ticket))
            .integer(one.afterMs())
            .integer(one.timeMs())
            .flag(atOnce)
            .flag(answered)
            .toBytes());
  }

  public List<FiledCommand> all() {
    return List.copyOf(waiting);
  }

  public int size() {
    return waiting.size();
  }

  /** Whether one has to act before this hop closes. */
  public boolean precedes(long hopEndMs) {
    return !waiting.isEmpty() && waiting.first().afterMs() < hopEndMs;
  }

  /** Those that may act now, given the next hop that will close and the last that may. */
  public List<FiledCommand> due(long nextMs, long releasedMs) {
    return waiting.stream()
        .takeWhile(
            one ->
                one.afterMs() < nextMs
                    ? one.atOnce() || one.afterMs() <= releasedMs
                    : one.atOnce() && nextMs > releasedMs)
        .toList();
  }

  public void remove(FiledCommand one) {
    waiting.remove(one);
    storage.put(Long.toString(one.number()), null);
  }
}
