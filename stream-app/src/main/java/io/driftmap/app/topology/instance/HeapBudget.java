package io.driftmap.app.topology.instance;

import io.driftmap.app.config.Config;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * An instance's heap, as its networks are estimated to need it. The one that cannot fit is stopped
 * before it allocates, so that it takes no other down with it. Stream threads share it.
 */
public final class HeapBudget {
  /** For Kafka's clients and the server. */
  private static final long RESERVED_BYTES = 48 << 20;

  /** At their peak in a hop: a reading of the window, and a sensor's vote on the clock. */
  private static final int ROW_BYTES = 240;

  private static final int VOTE_BYTES = 300;

  /** What a response learns of a sensor, and more for each of its terms. */
  private static final int SENSOR_BYTES = 5000;

  private static final int TERM_BYTES = 1500;

  /** A network's monitor; and a response's calibration, which it has once its window fills. */
  private static final int NETWORK_BYTES = 8_000;

  private static final int RESPONSE_BYTES = 200_000;
  private static final int FULL_ROWS_A_SENSOR = 8;

  /** A network does not fit. The message says by how much, and what to do. */
  public static final class Exceeded extends RuntimeException {
    private static final long serialVersionUID = 1;

    Exceeded(String message) {
      super(message);
    }
  }

  private final long heapBytes;
  private final Map<String, Long> claims = new HashMap<>();
  private long claimedBytes;

  public HeapBudget(long heapBytes) {
    this.heapBytes = heapBytes;
  }

  /** The estimate for a network with so many sensors, and readings in its window. */
  public static long bytes(Config config, int sensors, long rows) {
    // An id that comes with only one reading is never learned.
    long learned = Math.max(0, Math.min(rows - sensors, sensors));
    return NETWORK_BYTES
        + (rows > (long) FULL_ROWS_A_SENSOR * sensors
            ? (long) RESPONSE_BYTES * config.models().size()
            : 0)
        + (long) sensors * VOTE_BYTES
        + rows * ROW_BYTES
        + learned
            * config.models().stream()
                .mapToLong(model -> SENSOR_BYTES + (long) TERM_BYTES * model.terms().size())
                .sum();
  }

  /**
   * Takes a network's present need.
   *
   * @throws Exceeded if the networks do not fit together, and none is much larger than this one
   */
  public synchronized void claim(String network, long bytes) {
    claimedBytes += bytes - Objects.requireNonNullElse(claims.put(network, bytes), 0L);
    if (claimedBytes > heapBytes - RESERVED_BYTES && isAmongLargest(network)) {
      throw new Exceeded("it does not fit the heap: " + advice(network));
    }
  }

  public synchronized void release(String network) {
    claimedBytes -= Objects.requireNonNullElse(claims.remove(network), 0L);
  }

  /** What to say when the heap has run out in spite of the estimates. */
  public synchronized String exhausted() {
    return "out of memory; "
        + claims.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(
                largest ->
                    "the largest network is "
                        + largest.getKey()
                        + ", and "
                        + advice(largest.getKey()))
            .orElse("raise the heap, as in JAVA_OPTS=-Xmx8g");
  }

  private boolean isAmongLargest(String network) {
    long own = claims.getOrDefault(network, 0L);
    return claims.values().stream().noneMatch(other -> other > 2 * own);
  }

  private String advice(String network) {
    return "it needs about %s MB, and with the other networks %s MB, of %s MB; restart with JAVA_OPTS=-Xmx%sm, or split the network"
        .formatted(
            claims.getOrDefault(network, 0L) >> 20,
            (claimedBytes + RESERVED_BYTES) >> 20,
            heapBytes >> 20,
            (2 * Math.max(heapBytes, claimedBytes + RESERVED_BYTES)) >> 20);
  }
}
