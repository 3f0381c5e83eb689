package io.driftmap.app.explain;

import io.driftmap.app.config.Config;
import io.driftmap.app.config.Transform;
import io.driftmap.app.monitor.inquiry.Examination;
import io.driftmap.app.monitor.inquiry.Inquiry;
import io.driftmap.app.monitor.pipeline.detection.WarmUp;
import io.driftmap.app.monitor.text.Figures;
import io.driftmap.schemas.Alert;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.Located;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * An explanation in sentences: the verdict, the figures, the evidence, the least change, and the
 * setting.
 */
record ExplanationWording(Config config, Explanation answer) {
  List<String> sentences() {
    List<String> lines = new ArrayList<>(List.of(verdict()));
    Examination.Result result = answer.result().orElse(null);
    String name = config.labels().name(answer.question().response());
    if (result != null) {
      double difference = result.observed() - result.expected();
      lines.add(
          "%s read %s on average, where %s was expected%s."
              .formatted(
                  name,
                  value(result.observed(), difference),
                  Figures.text(result.expected(), difference),
                  isRelative(result)
                      ? " ("
                          + (difference > 0 ? "+" : "")
                          + percent(difference, result.expected())
                          + "%)"
                      : ""));
      answer
          .evidence()
          .ifPresent(
              evidence ->
                  lines.add(
                      "The %s is %s standard errors, and an alert needs %s."
                          .formatted(
                              answer.cause().isEmpty()
                                  ? "alert's evidence"
                                  : "strongest evidence"
                                      + result.strongest().map(this::subject).orElse(""),
                              Figures.text(evidence.z()),
                              Figures.text(evidence.needed()))));
      lines.add(
          Double.isFinite(result.detectable())
              ? "The least step of the level that would have been reported there in that time is about %s%s."
                  .formatted(
                      value(result.detectable(), result.detectable()),
                      isRelative(result)
                          ? ": a rise of %s%%, or a fall of %s%%"
                              .formatted(
                                  percent(result.detectable(), result.expected()),
                                  percent(
                                      result.detectable(), result.expected() + result.detectable()))
                          : "")
              : "No step of the level would have been reported there in that time.");
    } else if (Double.isFinite(answer.tally().mean())) {
      lines.add(
          "%s read %s on average, and nothing was expected of it."
              .formatted(name, value(answer.tally().mean(), answer.tally().mean())));
    }
    answer
        .remedy()
        .ifPresent(
            remedy ->
                lines.add(
                    "With %s it would have been reported, and this history would have had %s."
                        .formatted(
                            remedy.setting(),
                            remedy.morePages() == 0
                                ? "no further page"
                                : Math.abs(remedy.morePages())
                                    + (remedy.morePages() > 0 ? " more" : " fewer")
                                    + (Math.abs(remedy.morePages()) == 1 ? " page" : " pages"))));
    return lines;
  }

  private String verdict() {
    Inquiry.Tally tally = answer.tally();
    if (answer.cause().isEmpty()) {
      Event event = answer.finding().orElseThrow();
      return "It was reported at %s, as a %s of incident %s: %s"
          .formatted(
              time(event.time()),
              ((Alert) event.data()).severity().label(),
              incident(),
              event.summary());
    }
    return "Nothing was reported, "
        + switch (answer.cause().get()) {
          case MISSING ->
              "since readings were missing: %s of the %s that were due came."
                  .formatted(tally.received(), tally.due());
          case MUTED ->
              "since the sensors were muted or silenced for %s of their %s readings."
                  .formatted(tally.muted(), tally.received());
          case WARMING ->
              "since the network was still warming up: alerts begin one window and %s intervals after the first reading of this history."
                  .formatted(WarmUp.FIRST_ALERT_STEPS);
          case SUSPECT ->
              "since the sensors were suspect, and %s of their %s readings were left out."
                  .formatted(tally.suspect(), tally.received());
          case INCIDENT ->
              "since it is part of another incident, %s, which was still open: %s"
                  .formatted(incident(), answer.finding().orElseThrow().summary());
          case USUAL ->
              "since it is usual for this network"
                  + answer
                      .result()
                      .map(Examination.Result::precedents)
                      .filter(count -> count > 1)
                      .map(
                          count ->
                              ": these sensors had departed as far for as long "
                                  + count
                                  + " times before.")
                      .orElse(
                          ", whose readings stray further together than chance alone would take them.");
          case UNCONFIRMED ->
              "although a test passed: the change did not last, or its sensors or its term could not be told from others.";
          case SMALL ->
              "since the change is too small"
                  + (answer.evidence().filter(one -> one.z() >= one.needed()).isPresent()
                      ? " to matter: it is under alerts.minEffect."
                      : " to tell from the noise.");
        };
  }

  private String incident() {
    return String.valueOf(((Located) answer.finding().orElseThrow().data()).incident());
  }

  private String subject(Examination.Test test) {
    return ", for a change of "
        + (test.term() != null
            ? "the effect of " + config.labels().name(test.term())
            : (test.channel().isLevel() ? "the level" : "the scatter"))
        + ",";
  }

  private String value(double value, double detail) {
    return Figures.text(value, detail) + config.labels().suffix(answer.question().response());
  }

  private boolean isRelative(Examination.Result result) {
    return config.model().transform() == Transform.LOG && result.expected() > 0;
  }

  private static String percent(double part, double whole) {
    return Figures.text(100 * part / whole);
  }

  private String time(Instant time) {
    return config.window().alignment().text(time.toEpochMilli(), config.window().hop().toMillis());
  }
}
