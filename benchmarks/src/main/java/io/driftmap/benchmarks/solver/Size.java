package io.driftmap.benchmarks.solver;

/** So many sites with so many readings each, written like {@code 1000x24}. */
record Size(int sites, int steps) {
  static Size parse(String text) {
    if (!text.matches("[1-9]\\d{0,6}x[1-9]\\d{0,4}")) {
      throw new IllegalArgumentException(
          "write a size as SITESxREADINGS, like 1000x24, not " + text);
    }
    int cross = text.indexOf('x');
    return new Size(
        Integer.parseInt(text.substring(0, cross)), Integer.parseInt(text.substring(cross + 1)));
  }
}
