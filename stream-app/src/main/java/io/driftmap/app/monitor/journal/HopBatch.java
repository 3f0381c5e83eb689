package io.driftmap.app.monitor.journal;

import io.driftmap.app.monitor.output.Refusal;
import io.driftmap.app.monitor.pipeline.HopReport;
import io.driftmap.app.monitor.pipeline.Operation;
import io.driftmap.app.monitor.pipeline.Pipeline;
import io.driftmap.app.monitor.pipeline.PipelineMapper;
import io.driftmap.app.monitor.state.store.Blob;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The slow part of a monitor's work: some operations on its pipeline. It touches no store and puts
 * nothing out, so it may run on any thread, for any time, and be abandoned.
 */
public final class HopBatch {
  /** A batch takes no further hop once its windows hold so many readings. */
  public static final int MAX_ROWS = 200_000;

  private static final Logger LOG = LoggerFactory.getLogger(HopBatch.class);

  /**
   * An operation, with what runs it.
   *
   * @param rows the readings in its window
   * @param refusals of the readings that entered at its hop
   * @param done takes its report, on the monitor's thread
   */
  public record Task(
      Operation operation,
      int rows,
      List<Refusal> refusals,
      Function<Pipeline, HopReport> work,
      Consumer<HopReport> done) {}

  /** An operation that threw, and what is to take its place. */
  record Failure(Operation operation, Operation substitute) {}

  /** The last hop that will have closed. */
  public final long lastEndMs;

  /** Null after a failure, which leaves it half updated. */
  @Nullable Pipeline pipeline;

  public @Nullable Failure failure;
  @Nullable Blob snapshot;

  private final Supplier<Pipeline> open;
  private final Deque<Task> tasks;
  private final Deque<HopReport> reports = new ArrayDeque<>();
  private final long rows;
  private final boolean saves;
  private volatile boolean abandoned;

  HopBatch(Supplier<Pipeline> open, List<Task> tasks, long lastEndMs, boolean saves) {
    this.open = open;
    this.tasks = new ArrayDeque<>(tasks);
    this.lastEndMs = lastEndMs;
    this.saves = saves;
    rows = tasks.stream().mapToLong(Task::rows).sum();
  }

  /** The readings in its windows, which is a measure of its memory. */
  public long rows() {
    return rows;
  }

  /** Does the work, passing on the report and the nanoseconds of each hop that it closes. */
  public void run(ObjLongConsumer<HopReport> timer) {
    Pipeline current = open.get();
    for (Task task : tasks) {
      long startedNanos = System.nanoTime();
      try {
        reports.add(task.work.apply(current));
      } catch (RuntimeException e) {
        if (!task.operation.readsWindow()) {
          throw e;
        }
        LOG.warn(
            "The hop that ends at {}, or a command after it, failed: {}",
            Instant.ofEpochMilli(task.operation.hopEndMs()),
            e.toString());
        LOG.debug("It failed here", e);
        failure = new Failure(task.operation, task.operation.failed(e));
        return;
      }
      if (task.operation.kind() == Operation.Kind.CLOSE) {
        timer.accept(reports.getLast(), System.nanoTime() - startedNanos);
      }
      if (abandoned) {
        return;
      }
    }
    pipeline = current;
    snapshot = saves ? PipelineMapper.save(current) : null;
  }

  /** The reports that have yet to be put out, in order. */
  public List<HopReport> reports() {
    return List.copyOf(reports);
  }

  /** For each of those, the readings that its hop refused. */
  public List<List<Refusal>> refusals() {
    return tasks.stream().limit(reports.size()).map(Task::refusals).toList();
  }

  /** Stops after the hop in hand. */
  public void abandon() {
    abandoned = true;
  }

  /** Puts out the next report, and returns whether there was one. */
  public boolean publish() {
    if (reports.isEmpty()) {
      return false;
    }
    tasks.remove().done.accept(reports.remove());
    return true;
  }
}
