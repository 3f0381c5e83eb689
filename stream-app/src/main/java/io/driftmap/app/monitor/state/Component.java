package io.driftmap.app.monitor.state;

import io.driftmap.app.monitor.state.store.Blob;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * One part of a network's stored state, which is read, or rebuilt, apart from the others.
 *
 * @param version of the body's record
 * @param settings those that it was learned under and depends on, by key
 * @param body the record, as {@link StateCodec} writes it
 */
public record Component(int version, Map<String, String> settings, Blob body) {

  /** A kind of component. Raise its version with any change to its record. */
  public record Kind<T extends Record>(Class<T> type, int version) {
    public Component write(T state, Map<String, String> settings) {
      return new Component(version, settings, StateCodec.encode(state));
    }

    /**
     * A component's record.
     *
     * @throws IllegalArgumentException if it is damaged, or has another version
     */
    public T read(Component stored) {
      return readSince(version, stored);
    }

    /** The same, for a record that has stayed readable since an earlier version. */
    public T readSince(int earliest, Component stored) {
      if (stored.version < earliest || stored.version > version) {
        throw new IllegalArgumentException(
            "it has version " + stored.version + ", and this release reads version " + version);
      }
      return StateCodec.decode(stored.body.open(), type);
    }
  }

  public static final Kind<StatusState> STATUS = new Kind<>(StatusState.class, 1);
  public static final Kind<FeaturesState> FEATURES = new Kind<>(FeaturesState.class, 1);
  public static final Kind<FitState> FIT = new Kind<>(FitState.class, 2);
  public static final Kind<AnalysisState> ANALYSIS = new Kind<>(AnalysisState.class, 1);

  /** The keys whose values are not the ones that it was learned under, in order. */
  public List<String> changedKeys(Map<String, String> present) {
    return Stream.concat(settings.keySet().stream(), present.keySet().stream())
        .filter(key -> !Objects.equals(settings.get(key), present.get(key)))
        .distinct()
        .sorted()
        .toList();
  }
}
