package io.driftmap.solver.field;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Runs independent tasks on the common pool. Results keep their order, whatever the threads. */
final class Parallel {
  private Parallel() {}

  static <T> List<T> map(int count, IntFunction<T> task) {
    return count == 1
        ? List.of(task.apply(0))
        : IntStream.range(0, count).parallel().mapToObj(task).toList();
  }
}
