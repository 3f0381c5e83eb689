package io.driftmap.simulator.noise;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * A standard normal variable at each sensor that moves as weather does: a smooth field with
 * exponential covariance in space, plus each sensor's own part, both autoregressive in time.
 *
 * <p>The field is a sum of random waves (Rahimi and Recht's Fourier features), so it has a value
 * wherever a sensor may move, and costs time linear in the sensors.
 */
public final class WeatherField {
  private static final int WAVES = 96;

  private final NormalizedGaussianSampler normal;
  private final double shared;
  private final double persistence;
  private final double[] frequencies = new double[2 * WAVES];
  private final double[] amplitudes = new double[2 * WAVES];
  private final float[][] waves;
  private final double[] own;

  /**
   * Starts the field in its stationary state.
   *
   * @param shared the share of the variance that belongs to the smooth field
   * @param range the distance at which that field's correlation has fallen to 1/e
   * @param persistence the correlation between one step and the next
   */
  public WeatherField(
      int sensors, double shared, double range, double persistence, UniformRandomProvider random) {
    this.normal = ZigguratSampler.NormalizedGaussian.of(random);
    this.shared = shared;
    this.persistence = persistence;
    this.waves = new float[sensors][shared > 0 ? 2 * WAVES : 0];
    this.own = new double[sensors];
    for (int wave = 0; wave < WAVES; wave++) {
      // The spectrum of an exponential covariance is a bivariate Cauchy law.
      double divisor = range * Math.abs(normal.sample());
      frequencies[2 * wave] = normal.sample() / divisor;
      frequencies[2 * wave + 1] = normal.sample() / divisor;
    }
    renew(amplitudes, 0);
    renew(own, 0);
  }

  /** Puts a sensor at a point. */
  public void place(int sensor, double x, double y) {
    float[] row = waves[sensor];
    for (int at = 0; at < row.length; at += 2) {
      double phase = frequencies[at] * x + frequencies[at + 1] * y;
      row[at] = (float) StrictMath.cos(phase);
      row[at + 1] = (float) StrictMath.sin(phase);
    }
  }

  /** Moves on by one time step. */
  public void advance() {
    renew(amplitudes, persistence);
    renew(own, persistence);
  }

  /** The present value at a sensor. */
  public double at(int sensor) {
    float[] row = waves[sensor];
    double field = 0;
    for (int at = 0; at < row.length; at++) {
      field += row[at] * amplitudes[at];
    }
    return Math.sqrt(shared / WAVES) * field + Math.sqrt(1 - shared) * own[sensor];
  }

  private void renew(double[] values, double kept) {
    double fresh = Math.sqrt(1 - kept * kept);
    for (int at = 0; at < values.length; at++) {
      values[at] = kept * values[at] + fresh * normal.sample();
    }
  }
}
