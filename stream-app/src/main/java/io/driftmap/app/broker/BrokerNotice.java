package io.driftmap.app.broker;

import io.driftmap.app.config.InputException;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A file that tells the user's other processes where an embedded broker listens. With it {@code
 * send} and {@code tail} need no address, and never guess at one that may be someone else's.
 */
public final class BrokerNotice implements AutoCloseable {
  /** The monitor of a broker that runs alone. */
  public static final String ANY_MONITOR = "*";

  private static final Logger LOG = LoggerFactory.getLogger(BrokerNotice.class);
  private static final String VERSION = "1";

  private final Path file;

  private BrokerNotice(Path file) {
    this.file = file;
  }

  /** Announces the broker of this monitor, until the notice is closed or the process ends. */
  public static BrokerNotice post(String monitor, EmbeddedBroker broker) {
    Properties notice = new Properties();
    notice.put("version", VERSION);
    notice.put("monitor", monitor);
    notice.put("address", broker.address());
    notice.put("directory", workingDirectory());
    notice.put("pid", Long.toString(ProcessHandle.current().pid()));
    notice.put("started", started(ProcessHandle.current()));
    Path file = board().resolve(broker.address().replace(':', '-') + ".broker");
    try {
      Path draft = Files.createTempFile(Files.createDirectories(board()), "draft", null);
      try (Writer out = Files.newBufferedWriter(draft)) {
        notice.store(out, null);
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      LOG.warn(
          "Cannot write to {}, so send and tail need --bootstrap {}", board(), broker.address());
    }
    return new BrokerNotice(file);
  }

  /**
   * The address of this monitor's embedded broker, or else of one that runs alone. Among several,
   * the one started from this directory wins.
   */
  public static Optional<String> find(String monitor) {
    List<Properties> live = live();
    List<Properties> found = having(live, "monitor", monitor);
    found = found.isEmpty() ? having(live, "monitor", ANY_MONITOR) : found;
    List<Properties> here = having(found, "directory", workingDirectory());
    List<String> addresses =
        (here.isEmpty() ? found : here)
            .stream().map(notice -> notice.getProperty("address")).sorted().toList();
    if (addresses.size() > 1) {
      throw new InputException(
          addresses.stream()
              .collect(
                  Collectors.joining(
                      " and ", "embedded brokers run at ", "; choose one with --bootstrap")));
    }
    return addresses.stream().findFirst();
  }

  @Override
  public void close() {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      LOG.debug("The notice stays, and is passed over once this process has ended", e);
    }
  }

  private static List<Properties> live() {
    try (Stream<Path> files = Files.list(board())) {
      return files
          .filter(file -> file.toString().endsWith(".broker"))
          .map(BrokerNotice::read)
          .filter(notice -> VERSION.equals(notice.get("version")) && isAlive(notice))
          .toList();
    } catch (IOException e) {
      return List.of();
    }
  }

  private static Properties read(Path file) {
    Properties notice = new Properties();
    try (Reader in = Files.newBufferedReader(file)) {
      notice.load(in);
    } catch (IOException | IllegalArgumentException e) {
      notice.clear();
    }
    return notice;
  }

  /** Process ids are used again, so the start must agree too, within the clock's adjustments. */
  private static boolean isAlive(Properties notice) {
    try {
      long started = Long.parseLong(notice.getProperty("started"));
      Predicate<ProcessHandle> same =
          process -> Math.abs(Long.parseLong(started(process)) - started) < 60;
      return ProcessHandle.of(Long.parseLong(notice.getProperty("pid"))).filter(same).isPresent();
    } catch (NumberFormatException e) {
      return false;
    }
  }

  private static String started(ProcessHandle process) {
    return process
        .info()
        .startInstant()
        .map(start -> Long.toString(start.getEpochSecond()))
        .orElse("0");
  }

  private static List<Properties> having(List<Properties> notices, String key, String value) {
    return notices.stream().filter(notice -> value.equals(notice.get(key))).toList();
  }

  private static String workingDirectory() {
    return Path.of("").toAbsolutePath().toString();
  }

  private static Path board() {
    return Path.of(System.getProperty("user.home"), ".cache", "driftmap");
  }
}
