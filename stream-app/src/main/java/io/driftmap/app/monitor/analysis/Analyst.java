package io.driftmap.app.monitor.analysis;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftmap.app.config.Config;
import io.driftmap.app.monitor.memory.MemoryReader;
import io.driftmap.app.monitor.memory.MemoryWriter;
import io.driftmap.app.monitor.panel.Panel;
import io.driftmap.app.monitor.panel.Terms;
import io.driftmap.app.monitor.window.Window;
import io.driftmap.schemas.EventData;
import io.driftmap.solver.field.Readings;
import io.driftmap.solver.graph.Place;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** All the further analyses of one network, in the stream. */
public final class Analyst {
  private static final JsonMapper JSON =
      JsonMapper.builder().enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER).build();

  private final List<Runner> runners;
  private final Terms terms;
  private final Panel panel;
  private final int firstFurther;

  /** Starts with no past. Only the readings that the panel trusts are analysed. */
  public Analyst(Config config, Terms terms, Panel panel) {
    this.runners = Catalogue.of(config).stream().map(entry -> new Runner(config, entry)).toList();
    this.terms = terms;
    this.panel = panel;
    this.firstFurther = config.model().terms().size();
  }

  /** Runs the analyses that are due, and gives their results as JSON if there were any. */
  public Optional<String> close(Window window, Consumer<EventData> events) {
    ObjectNode results = Reports.object();
    for (Runner runner : runners) {
      runner
          .close(window.end(), (from, further) -> readings(window, from, further), events)
          .ifPresent(result -> results.set(runner.name, result));
    }
    try {
      return results.isEmpty() ? Optional.empty() : Optional.of(JSON.writeValueAsString(results));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes nothing if there are no analyses, so it must come last. */
  public void save(MemoryWriter out) {
    for (Runner runner : runners) {
      out.text(runner.settings);
      out.bytes(runner.save());
    }
  }

  /** Reads to the end. An analysis that is new, or whose settings changed, starts afresh. */
  public void load(MemoryReader in) {
    while (in.hasMore()) {
      String settings = in.text();
      byte[] saved = in.bytes();
      runners.stream()
          .filter(runner -> runner.settings.equals(settings))
          .forEach(runner -> runner.load(saved));
    }
  }

  private Readings readings(Window window, long from, List<String> further) {
    List<String> names = Stream.concat(terms.names().stream(), further.stream()).toList();
    Readings.Builder readings = Readings.builder(window.geometry(), names);
    double[] values = new double[names.size()];
    for (int row = window.firstRowFrom(from); row < window.size(); row++) {
      boolean usable =
          terms.read(window, row, values) && panel.trusts(window.sensor(row), window.time(row));
      for (int column = 0; column < further.size(); column++) {
        double value = window.number(row, firstFurther + column);
        values[terms.names().size() + column] = value;
        usable &= Double.isFinite(value);
      }
      if (usable) {
        readings.add(
            window.sensor(row),
            new Place(window.x(row), window.y(row)),
            window.time(row),
            window.response(row),
            values);
      }
    }
    return readings.build();
  }
}
