package io.driftmap.app.monitor.panel;

/** The mean reading of each station of the roster in one time step, in standard units. */
public final class Step {
  final long number;
  final int[] readings;
  final double[] response;

  /** By station, then term; term 0 is the intercept's 1. */
  final double[] terms;

  Step(long number, int stations, int width) {
    this.number = number;
    this.readings = new int[stations];
    this.response = new double[stations];
    this.terms = new double[stations * width];
  }

  /** Its number on the {@link Cadence}. */
  public long number() {
    return number;
  }

  /** Whether the station reported. */
  public boolean has(int station) {
    return readings[station] > 0;
  }

  /** Takes a reading into the station's running mean. */
  void add(int station, double y, double[] x) {
    int count = ++readings[station];
    response[station] += (y - response[station]) / count;
    for (int j = 0, at = station * x.length; j < x.length; j++, at++) {
      terms[at] += (x[j] - terms[at]) / count;
    }
  }

  /** The response less what these coefficients predict. */
  double residual(int station, double[] coefficients) {
    double residual = response[station];
    for (int j = 0, at = station * coefficients.length; j < coefficients.length; j++, at++) {
      residual -= coefficients[j] * terms[at];
    }
    return residual;
  }
}
