package io.driftmap.app.config;

/**
 * What is worth an alert.
 *
 * @param falseAlarmEvery hops between false alerts, for a whole network
 * @param minEffect the least change, in residual scales per standard deviation of the term
 */
public record Alerts(int falseAlarmEvery, double minEffect) {
  static Alerts read(Section alerts) {
    alerts.allow("falseAlarmEvery", "minEffect");
    double minEffect = alerts.number("minEffect").orElse(0.25);
    alerts.check("minEffect", minEffect >= 0, "must be 0 or more");
    return new Alerts(alerts.count("falseAlarmEvery", 2, 1_000_000_000).orElse(2000), minEffect);
  }
}
