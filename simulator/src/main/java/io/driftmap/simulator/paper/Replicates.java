package io.driftmap.simulator.paper;

import java.util.Random;
import java.util.SplittableRandom;

/** Gives each replicate of each part of a study a seed of its own. */
final class Replicates {
  private Replicates() {}

  /** Neighbouring seeds would start a plain {@link Random} at neighbouring values. */
  static Random random(long seed) {
    return new Random(new SplittableRandom(seed).nextLong());
  }

  static long seed(long study, String part, int replicate) {
    return (study * 0x9E3779B97F4A7C15L + part.hashCode()) * 0xBF58476D1CE4E5B9L + replicate;
  }
}
