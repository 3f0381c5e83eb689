package io.driftmap.app.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.driftmap.schemas.Location;
import io.driftmap.schemas.Observation;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/**
 * Sorts any number of observations by time, network and sensor, in a bounded share of the heap.
 * Those that tie keep their order. Runs that do not fit go to temporary files, and are merged.
 */
public final class TimeSorter implements Consumer<Observation>, AutoCloseable {
  static final Comparator<Observation> ORDER =
      Comparator.comparing(Observation::time)
          .thenComparing(Observation::network)
          .thenComparing(Observation::sensor);

  private static final int BUFFER = 1 << 15;

  private final long budgetBytes;
  private final List<Observation> held = new ArrayList<>();
  private final List<Run> runs = new ArrayList<>();
  private long heldBytes;

  /** A sorter that takes about a sixth of the heap. */
  public TimeSorter() {
    this(share());
  }

  TimeSorter(long budgetBytes) {
    this.budgetBytes = budgetBytes;
  }

  /** One of so many that together take as much as one. */
  public static TimeSorter oneOf(int sorters) {
    return new TimeSorter(share() / sorters);
  }

  private static long share() {
    return Math.min(1L << 29, Runtime.getRuntime().maxMemory() / 6);
  }

  @Override
  public void accept(Observation observation) {
    held.add(observation);
    heldBytes += 250 + 50L * observation.numbers().size() + 2L * observation.sensor().length();
    observation.labels().values().forEach(label -> heldBytes += 100 + 2L * label.length());
    if (heldBytes > budgetBytes) {
      spill();
    }
  }

  /** Gives everything that was accepted, in order. */
  public void drain(Consumer<Observation> sink) {
    if (runs.isEmpty()) {
      held.sort(ORDER);
      held.forEach(sink);
      return;
    }
    spill();
    PriorityQueue<Head> heads =
        new PriorityQueue<>(Comparator.comparing(Head::first, ORDER).thenComparing(Head::run));
    try {
      for (int run = 0; run < runs.size(); run++) {
        runs.get(run).channel.position(0);
        advance(run, heads);
      }
      for (Head head = heads.poll(); head != null; head = heads.poll()) {
        sink.accept(head.first());
        advance(head.run(), heads);
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    try {
      for (Run run : runs) {
        run.channel.close();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private void advance(int number, PriorityQueue<Head> heads) throws IOException {
    Run run = runs.get(number);
    if (run.left-- > 0) {
      heads.add(new Head(read(run.in), number));
    }
  }

  private void spill() {
    held.sort(ORDER);
    try {
      Run run = new Run(held.size());
      runs.add(run);
      DataOutputStream out =
          new DataOutputStream(
              new BufferedOutputStream(Channels.newOutputStream(run.channel), BUFFER));
      for (Observation observation : held) {
        write(observation, out);
      }
      out.flush();
    } catch (IOException e) {
      throw failure(e);
    }
    held.clear();
    heldBytes = 0;
  }

  private static void write(Observation observation, DataOutputStream out) throws IOException {
    write(observation.network(), out);
    write(observation.sensor(), out);
    out.writeLong(observation.time().toEpochMilli());
    out.writeDouble(observation.location().x());
    out.writeDouble(observation.location().y());
    out.writeBoolean(observation.location().geographic());
    out.writeInt(observation.numbers().size());
    for (Map.Entry<String, Double> number : observation.numbers().entrySet()) {
      write(number.getKey(), out);
      out.writeDouble(number.getValue());
    }
    out.writeInt(observation.labels().size());
    for (Map.Entry<String, String> label : observation.labels().entrySet()) {
      write(label.getKey(), out);
      write(label.getValue(), out);
    }
  }

  private static Observation read(DataInputStream in) throws IOException {
    String network = text(in);
    String sensor = text(in);
    Instant time = Instant.ofEpochMilli(in.readLong());
    Location location = new Location(in.readDouble(), in.readDouble(), in.readBoolean());
    Map<String, Double> numbers = new HashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      numbers.put(text(in), in.readDouble());
    }
    Map<String, String> labels = new HashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      labels.put(text(in), text(in));
    }
    return new Observation(network, sensor, time, location, numbers, labels);
  }

  private static void write(String text, DataOutputStream out) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static String text(DataInputStream in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return new String(bytes, UTF_8);
  }

  private static UncheckedIOException failure(IOException e) {
    return new UncheckedIOException(
        "cannot sort the rows in temporary files ("
            + e.getMessage()
            + "); free some space, or name another folder in JAVA_OPTS=-Djava.io.tmpdir=DIR",
        e);
  }

  private record Head(Observation first, int run) {}

  /** A sorted file, which the system removes however the process ends. */
  private static final class Run {
    final FileChannel channel;
    final DataInputStream in;
    int left;

    Run(int size) throws IOException {
      channel =
          FileChannel.open(
              Files.createTempFile("driftmap", ".run"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
      in = new DataInputStream(new BufferedInputStream(Channels.newInputStream(channel), BUFFER));
      left = size;
    }
  }
}
