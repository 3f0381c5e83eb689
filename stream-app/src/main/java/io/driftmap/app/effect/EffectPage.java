package io.driftmap.app.effect;

import io.driftmap.app.effect.PeriodEffect.AtSensor;
import io.driftmap.app.effect.PeriodEffect.Change;
import io.driftmap.app.effect.PeriodEffect.Point;
import io.driftmap.app.fit.TextTable;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** An effect as one page with no script: the map, observed against expected, and the placebos. */
public final class EffectPage {
  private static final String HEAD =
      """
      <!doctype html>
      <html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      <title>driftmap effect</title>
      <style>
      body { font: 16px/1.5 system-ui, sans-serif; max-width: 50rem; margin: 2rem auto; padding: 0 1rem; color: #1c2530; }
      svg { width: 100%; font-size: 13px; background: #f6f7f9; } polyline { fill: none; stroke-width: 1.5; }
      table { border-collapse: collapse; width: 100%; } td, th { padding: .2rem .5rem; border-bottom: 1px solid #dde; text-align: left; }
      </style>
      """;
  private static final String FALL = "#2166ac";
  private static final String RISE = "#b2182b";
  private static final String PLAIN = "#6b7480";
  private static final int LEFT = 70;
  private static final int RIGHT = 770;
  private static final int MOST_LABELS = 60;

  private final PeriodEffect effect;
  private final StringBuilder page = new StringBuilder(HEAD);

  private EffectPage(PeriodEffect effect) {
    this.effect = effect;
  }

  public static String of(PeriodEffect effect, boolean geographic) {
    return new EffectPage(effect).write(geographic);
  }

  private String write(boolean geographic) {
    add("<h1>The effect of a period on %s</h1>", effect.response());
    EffectText.summary(effect).forEach(line -> add("<p>%s</p>", line));
    map(geographic);
    long length = Duration.between(effect.from(), effect.to()).toMillis();
    List<Point> around =
        effect.series().stream()
            .filter(
                point ->
                    !point.time().isBefore(effect.from().minusMillis(2 * length))
                        && point.time().isBefore(effect.to().plusMillis(length)))
            .toList();
    chart(
        "Observed against expected",
        "Blue is the sensors' mean, and grey what the model expects. The period is shaded.",
        around,
        Point::expected,
        Point::observed);
    placebos();
    chart(
        "Adjusted series",
        "Blue is the sensors' mean with the terms' part taken out, and grey is as observed.",
        effect.series(),
        Point::observed,
        Point::adjusted);
    add("<h2>By sensor</h2><table>");
    String cell = "<th>%s</th>";
    for (List<String> row : EffectText.table(effect)) {
      add("<tr>");
      for (String text : row) {
        page.append(cell.replace("%s", escape(text)));
      }
      cell = "<td>%s</td>";
    }
    return page.append("</table></html>\n").toString();
  }

  private void map(boolean geographic) {
    List<AtSensor> sensors = effect.median().sensors();
    DoubleSummaryStatistics x =
        sensors.stream().mapToDouble(one -> one.place().x()).summaryStatistics();
    DoubleSummaryStatistics y =
        sensors.stream().mapToDouble(one -> one.place().y()).summaryStatistics();
    double squeeze = geographic ? Math.cos(Math.toRadians(y.getAverage())) : 1;
    double unit =
        Math.max(
            1e-12,
            Math.max(squeeze * (x.getMax() - x.getMin()) / 640, (y.getMax() - y.getMin()) / 440));
    double largest =
        sensors.stream()
            .mapToDouble(one -> Math.abs(one.change().value()))
            .reduce(1e-12, Math::max);
    figure(
        "Where",
        "At the median, with north up. Blue is a fall and red a rise; a grey sensor's interval holds zero.",
        500);
    for (AtSensor one : sensors) {
      Change change = one.change();
      double across = 400 + squeeze * (one.place().x() - (x.getMin() + x.getMax()) / 2) / unit;
      double down = 250 - (one.place().y() - (y.getMin() + y.getMax()) / 2) / unit;
      add(
          "<circle cx='%.1f' cy='%.1f' r='%.1f' fill='%s' opacity='.8'><title>%s: %s</title></circle>",
          across,
          down,
          3 + 9 * Math.sqrt(Math.abs(change.value()) / largest),
          colour(change),
          one.sensor(),
          EffectText.words(effect, change));
      if (sensors.size() <= MOST_LABELS) {
        text(across + 14, down + 4, "start", EffectText.figure(effect, change.value()));
      }
    }
    add("</svg>");
  }

  private void chart(
      String title,
      String key,
      List<Point> points,
      ToDoubleFunction<Point> grey,
      ToDoubleFunction<Point> blue) {
    DoubleSummaryStatistics values =
        points.stream()
            .flatMapToDouble(
                point -> DoubleStream.of(grey.applyAsDouble(point), blue.applyAsDouble(point)))
            .summaryStatistics();
    Instant first = points.get(0).time();
    Instant last = points.get(points.size() - 1).time();
    DoubleUnaryOperator across =
        axis((double) first.toEpochMilli(), (double) last.toEpochMilli(), LEFT, RIGHT);
    DoubleUnaryOperator down = axis(values.getMin(), values.getMax(), 220, 20);
    double from = across.applyAsDouble((double) effect.from().toEpochMilli());
    figure(title, key, 250);
    add(
        "<rect x='%.1f' y='10' width='%.1f' height='215' fill='#fde9c9'/>",
        from, across.applyAsDouble((double) effect.to().toEpochMilli()) - from);
    for (boolean front : List.of(false, true)) {
      add("<polyline stroke='%s' points='", front ? FALL : "#a4abb5");
      points.forEach(
          point ->
              add(
                  "%.1f,%.1f ",
                  across.applyAsDouble((double) point.time().toEpochMilli()),
                  down.applyAsDouble((front ? blue : grey).applyAsDouble(point))));
      add("'/>");
    }
    text(LEFT - 6, 24, "end", TextTable.figure(values.getMax()));
    text(LEFT - 6, 224, "end", TextTable.figure(values.getMin()));
    text(LEFT, 242, "start", first.toString());
    text(RIGHT, 242, "end", last.toString());
    add("</svg>");
  }

  private void placebos() {
    Change found = effect.median().network();
    List<Double> placebos = effect.median().placebos();
    double reach =
        placebos.stream().mapToDouble(Math::abs).reduce(Math.abs(found.value()), Math::max);
    DoubleUnaryOperator across = axis(-reach, reach, LEFT, RIGHT);
    figure(
        "Placebos",
        "Each small dot is the network's change in another period of the same length. The large one is this period.",
        110);
    for (int at = 0; at < placebos.size(); at++) {
      add(
          "<circle cx='%.1f' cy='%d' r='3' fill='%s'/>",
          across.applyAsDouble(placebos.get(at)), 20 + 10 * (at % 6), PLAIN);
    }
    add(
        "<circle cx='%.1f' cy='45' r='9' fill='%s'/>",
        across.applyAsDouble(found.value()), colour(found));
    DoubleStream.of(-reach, 0, reach)
        .forEach(
            value ->
                text(across.applyAsDouble(value), 100, "middle", EffectText.figure(effect, value)));
    add("</svg>");
  }

  private void figure(String title, String key, int height) {
    add(
        "<h2>%s</h2><p>%s</p><svg role='img' aria-label='%s' viewBox='0 0 800 %d'>",
        title, key, title, height);
  }

  private void text(double across, double down, String anchor, String text) {
    add("<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>", across, down, anchor, text);
  }

  /** Every text among the values is escaped, so a name cannot be markup. */
  @SuppressWarnings("AnnotateFormatMethod")
  private void add(String markup, Object... values) {
    page.append(
        String.format(
            Locale.ROOT,
            markup,
            Arrays.stream(values)
                .map(value -> value instanceof String text ? escape(text) : value)
                .toArray()));
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace("'", "&#39;");
  }

  private static String colour(Change change) {
    return change.holdsZero() ? PLAIN : change.value() < 0 ? FALL : RISE;
  }

  private static DoubleUnaryOperator axis(double least, double most, double start, double end) {
    return value ->
        most == least
            ? (start + end) / 2
            : start + (end - start) * (value - least) / (most - least);
  }
}
