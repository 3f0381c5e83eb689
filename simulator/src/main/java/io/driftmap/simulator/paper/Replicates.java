package io.driftmap.simulator.paper;

/** Gives each replicate of each part of a study a seed of its own. */
final class Replicates {
  private Replicates() {}

  static long seed(long study, String part, int replicate) {
    return (study * 0x9E3779B97F4A7C15L + part.hashCode()) * 0xBF58476D1CE4E5B9L + replicate;
  }
}
