package io.driftmap.app.kafka;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.driftmap.schemas.Fit;
import io.driftmap.schemas.FitCodec;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Finds networks' latest fits by reading their topic from its end, since the whole may be very
 * large.
 */
public final class LatestFits implements AutoCloseable {
  private static final long FIRST_OFFSETS = 16;
  private static final int GROWTH = 8;
  private static final JsonMapper JSON = new JsonMapper();

  /**
   * A fit, and how it was written.
   *
   * @param timely as {@link CatchUpHeader} says
   */
  public record Latest(Fit fit, Instant raised, boolean timely) {}

  private final TopicReader reader;
  private final Map<String, Latest> latest = new HashMap<>();

  /** Up to these offsets, all has been found that there is of these networks. */
  private Map<TopicPartition, Long> searched = Map.of();

  private Set<String> sought = Set.of();

  public LatestFits(Cluster cluster) {
    reader = TopicReader.open(cluster, cluster.config().kafka().topics().fits());
  }

  /** By network, for those that have a fit. A further call reads only what is new. */
  public Map<String, Latest> of(Set<String> networks) {
    Map<TopicPartition, Long> floors = sought.containsAll(networks) ? searched : Map.of();
    Map<TopicPartition, Long> ends = reader.ends();
    Map<String, Latest> found = new HashMap<>();
    boolean exhausted = ends.equals(floors);
    for (long offsets = FIRST_OFFSETS;
        !exhausted && !found.keySet().containsAll(networks);
        offsets *= GROWTH) {
      exhausted = reader.seekBack(ends, offsets, floors);
      FitCodec.Assembler assembler = new FitCodec.Assembler();
      reader.readToEnd(
          record ->
              assemble(assembler, isOfAnother(record.key(), networks) ? null : record.value())
                  .filter(fit -> networks.contains(fit.network()))
                  .ifPresent(
                      fit ->
                          found.put(
                              fit.network(),
                              new Latest(
                                  fit,
                                  Instant.ofEpochMilli(record.timestamp()),
                                  CatchUpHeader.isIn(record.headers())))));
    }
    searched = ends;
    sought = Set.copyOf(networks);
    latest.putAll(found);
    latest.keySet().retainAll(networks);
    return Map.copyOf(latest);
  }

  @Override
  public void close() {
    reader.close();
  }

  /** The fit that a record completes. One that is no part of a fit is passed over. */
  public static Optional<Fit> assemble(FitCodec.Assembler assembler, byte @Nullable [] value) {
    try {
      return value == null ? Optional.empty() : assembler.add(value);
    } catch (IllegalArgumentException noFit) {
      return Optional.empty();
    }
  }

  /** A key is far cheaper to read than its value. */
  private static boolean isOfAnother(byte @Nullable [] key, Set<String> networks) {
    try {
      JsonNode network = key == null ? null : JSON.readTree(key).get("network");
      return network != null && !networks.contains(network.asText());
    } catch (IOException noKeyOfAFit) {
      return false;
    }
  }
}
