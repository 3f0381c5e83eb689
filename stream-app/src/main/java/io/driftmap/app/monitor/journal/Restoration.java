package io.driftmap.app.monitor.journal;

import io.driftmap.app.monitor.intake.OpenWindow;
import io.driftmap.app.monitor.intake.window.Window;
import io.driftmap.app.monitor.output.Handover;
import io.driftmap.app.monitor.pipeline.HopReport;
import io.driftmap.app.monitor.pipeline.Operation;
import io.driftmap.app.monitor.pipeline.Pipeline;
import io.driftmap.app.monitor.pipeline.PipelineMapper;
import io.driftmap.app.monitor.settings.Settings;
import io.driftmap.app.monitor.state.store.Blob;
import io.driftmap.app.monitor.state.store.Journal;
import io.driftmap.app.monitor.state.store.ReadingStore;
import io.driftmap.schemas.Event;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Brings a stored pipeline back in a series of refits: it reads the snapshot, and does the logged
 * operations again without putting anything out.
 *
 * <p>That is exact under the release and the settings that wrote the log. Under others it may give
 * other events, and then a {@link Handover} tells the readers what is open now.
 */
final class Restoration {
  /** So many of the snapshot's pieces are read at a time, well within a transaction's. */
  private static final int PIECES_A_REFIT = 256;

  private final Settings settings;
  private final String network;
  private final Journal journal;
  private final ReadingStore readings;
  private final long closedMs;
  private final Map<String, String> savedUnder;
  private final Blob.Builder snapshot = new Blob.Builder();
  private final List<Event> told = new ArrayList<>();
  private final List<Event> redone = new ArrayList<>();
  private List<Event> announced = List.of();
  private int pieces;
  private int entries;
  private @Nullable OpenWindow window;
  private long windowEndMs;
  private PipelineMapper.@Nullable Restored restored;

  /**
   * @param savedUnder the settings at the time, which format 1 does not hold itself
   */
  Restoration(
      Settings settings,
      String network,
      Journal journal,
      ReadingStore readings,
      long closedMs,
      Map<String, String> savedUnder) {
    this.settings = settings;
    this.network = network;
    this.journal = journal;
    this.readings = readings;
    this.closedMs = closedMs;
    this.savedUnder = savedUnder;
  }

  /**
   * The next refit, once the last has been put out.
   *
   * @param substitute gives what is to be done in place of an operation
   * @param done takes the events of the last refit
   */
  HopBatch next(UnaryOperator<Operation> substitute, Consumer<HopReport> done) {
    if (restored == null && !readPieces()) {
      return new HopBatch(
          () -> Pipeline.start(settings.config(), network), List.of(), closedMs, false);
    }
    boolean fresh = pieces == 0 && journal.size() > 0;
    List<HopBatch.Task> tasks = new ArrayList<>();
    for (long rows = 0;
        entries < journal.size() && rows < HopBatch.MAX_ROWS;
        rows += tasks.get(tasks.size() - 1).rows()) {
      LogEntry entry = LogEntry.decode(journal.entry(entries++));
      told.addAll(entry.events());
      tasks.add(redo(substitute.apply(entry.operation()), entry.events()));
    }
    if (entries == journal.size()) {
      tasks.add(
          new HopBatch.Task(
              Operation.of(Operation.Kind.RESTORE, closedMs, ""),
              0,
              List.of(),
              this::reconcile,
              done));
    }
    return new HopBatch(() -> open(fresh).pipeline(), tasks, closedMs, false);
  }

  /** Whether the pipeline is not the one that was stored, and so needs a snapshot of its own. */
  boolean differs() {
    return !Objects.requireNonNull(restored).reasons().isEmpty() || !ids(told).equals(ids(redone));
  }

  private boolean readPieces() {
    for (int read = 0; read < PIECES_A_REFIT; read++, pieces++) {
      byte[] piece = journal.piece(pieces);
      if (piece == null) {
        return true;
      }
      snapshot.write(piece, 0, piece.length);
    }
    return false;
  }

  private PipelineMapper.Restored open(boolean fresh) {
    if (restored == null) {
      Blob saved = snapshot.build();
      restored =
          fresh
              ? new PipelineMapper.Restored(Pipeline.start(settings.config(), network), Map.of())
              : PipelineMapper.restoreOrRebuild(settings.config(), network, saved, savedUnder);
      saved.release();
      announced = restored.pipeline().announce(closedMs, restored.reasons()).events();
    }
    return restored;
  }

  private HopBatch.Task redo(Operation operation, List<Event> logged) {
    if (operation.kind() == Operation.Kind.CLOSE || operation.kind() == Operation.Kind.FAIL) {
      moveTo(operation.hopEndMs());
    }
    OpenWindow rows = operation.readsWindow() ? moveTo(operation.hopEndMs()) : null;
    Supplier<Window> made = rows == null ? OpenWindow.NONE : rows.current(windowEndMs);
    return new HopBatch.Task(
        operation,
        rows == null ? 0 : rows.size(),
        List.of(),
        pipeline -> {
          List<Event> events = operation.apply(pipeline, made).events();
          redone.addAll(operation.kind() == Operation.Kind.RESTORE ? logged : events);
          return HopReport.EMPTY;
        },
        report -> {});
  }

  private OpenWindow moveTo(long endMs) {
    if (window == null) {
      window = OpenWindow.stored(settings, network, endMs, readings);
    } else if (endMs > windowEndMs) {
      window.advance(endMs, readings.read(endMs));
    }
    windowEndMs = endMs;
    return window;
  }

  private HopReport reconcile(Pipeline pipeline) {
    // A restart may have come between an announcement and the snapshot after it.
    List<Event> events = new ArrayList<>(announced);
    events.removeIf(event -> told.stream().anyMatch(old -> old.data().equals(event.data())));
    if (!ids(told).equals(ids(redone))) {
      Handover handover = new Handover(settings.config().name(), network);
      Stream.concat(told.stream(), events.stream()).forEach(handover::told);
      redone.forEach(handover::learned);
      events.addAll(
          handover.events(
              Instant.ofEpochMilli(closedMs),
              Operation.of(
                      Operation.Kind.ANNOUNCE,
                      closedMs,
                      "it has gone over its latest hops again, since its settings or the release changed")
                  .apply(pipeline, OpenWindow.NONE)
                  .events()));
    }
    return new HopReport(events, List.of());
  }

  private static List<String> ids(List<Event> events) {
    return events.stream().map(Event::id).toList();
  }
}
