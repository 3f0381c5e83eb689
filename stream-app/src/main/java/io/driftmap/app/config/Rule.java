package io.driftmap.app.config;

/** The detector's special rules that no constant turns off. The study leaves out each in turn. */
public enum Rule {
  /** A step in which the whole network scatters more than usual counts for less. */
  SHARED_VOLATILITY,
  /** An outlier counts for more once the next step has repeated it. */
  SEQUELS,
  /** A young reference's own error adds to a long test's variance. */
  YOUTH,
  /** The later readings of an alarm must have kept to it. */
  PERSISTENCE,
  /** A young level waits while sensors beside it go the other way. */
  CONTRADICTION,
  /** The terms of a large change are compared on the readings as they are. */
  UNBOUNDED_RIVALS,
  /** The network's mean decides whether a region rose or the rest fell. */
  SIDE,
  /** A large change leaves out the sensors that plainly lack it. */
  TRIMMING,
  /** What a network shows every few months is a notice, however sure. */
  HABIT,
  /** A notice that lasts gathers evidence, and may become a page. */
  ESCALATION
}
