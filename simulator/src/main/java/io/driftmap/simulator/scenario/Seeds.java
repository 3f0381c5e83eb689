package io.driftmap.simulator.scenario;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/** A random stream for each purpose, so that planting a change leaves the weather as it was. */
final class Seeds {
  private Seeds() {}

  static UniformRandomProvider stream(long seed, String purpose) {
    long mixed = RandomSource.SPLIT_MIX_64.create(seed).nextLong() + purpose.hashCode();
    return RandomSource.XO_RO_SHI_RO_128_PP.create(mixed);
  }
}
