package io.driftmap.app.files.cell;

import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** The usual ways to write a missing value, and those that the user declared. */
public final class Missing {
  private final Set<String> texts;
  private final double[] numbers;

  public Missing(List<String> declared) {
    this.texts = Set.copyOf(declared);
    this.numbers =
        declared.stream()
            .mapToDouble(Numbers::readEither)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
  }

  /** Whether the cell is one; a declared -9999 also stands for -9999.0. */
  public boolean is(String cell) {
    return Numbers.isMissing(cell)
        || texts.contains(cell)
        || (numbers.length > 0 && Arrays.binarySearch(numbers, Numbers.readEither(cell)) >= 0);
  }
}
