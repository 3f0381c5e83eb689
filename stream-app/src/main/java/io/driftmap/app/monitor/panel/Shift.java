package io.driftmap.app.monitor.panel;

/**
 * A change to one term's coefficient at some stations of the roster, in standard units.
 *
 * @param size the change of the coefficient, which turns about the term's running centre
 * @param lift a change of the intercept that goes with it
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and read in inner loops.
public record Shift(int term, boolean[] members, double size, double lift) {

  /** What it adds to a station's response in a step. */
  double at(Step step, int station, Units units) {
    return members[station]
        ? lift + size * (step.terms[station * units.width() + term] - units.centre(term))
        : 0;
  }
}
