package io.driftmap.app.config;

import io.driftmap.schemas.Severity;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A limit on a response's mean at each sensor.
 *
 * @param above whether it is an upper limit
 * @param over the span of the mean; zero for the latest readings alone
 * @param sensors how many must be beyond it at once
 */
public record Threshold(
    String name,
    String response,
    boolean above,
    double limit,
    Duration over,
    int sensors,
    Severity severity) {
  /** Unless they are a network's {@code own}, those of a response that it lacks are left out. */
  static List<Threshold> readAll(
      Section root, List<String> responses, boolean own, @Nullable Windowing window) {
    List<Threshold> all = new ArrayList<>();
    for (Section entry :
        root.sections("thresholds", "{name: daily-limit, response: pm25, above: 75, over: 24h}")) {
      Threshold one = read(entry, responses);
      entry.check(
          "name",
          all.stream().noneMatch(other -> other.name.equals(one.name)),
          "repeats " + one.name + "; give each threshold its own");
      entry.check(
          "response",
          !own || responses.contains(one.response),
          "must be one of model.response, " + responses + ", not " + one.response);
      if (responses.contains(one.response)) {
        entry.check(
            "over",
            window == null || one.over.compareTo(window.length()) <= 0,
            "is longer than window.length, which holds its readings; lengthen the window");
        all.add(one);
      }
    }
    return List.copyOf(all);
  }

  /** How far a value is beyond the limit; negative within it. */
  public double excess(double value) {
    return above ? value - limit : limit - value;
  }

  private static Threshold read(Section entry, List<String> responses) {
    entry.allow("name", "response", "above", "below", "over", "sensors", "severity");
    String name = entry.text("name").orElseThrow(() -> entry.missing("name", "daily-limit"));
    entry.check(
        "name", name.matches("\\P{Cc}{1,100}"), "must be one line of at most 100 characters");
    entry.check(
        "below",
        !(entry.has("above") && entry.has("below")),
        "cannot stand beside above; give each limit a threshold of its own");
    return new Threshold(
        name,
        entry
            .text("response")
            .or(() -> Optional.of(responses.get(0)).filter(only -> responses.size() == 1))
            .orElseThrow(() -> entry.missing("response", responses.get(0))),
        entry.has("above"),
        entry
            .number("above")
            .or(() -> entry.number("below"))
            .orElseThrow(() -> entry.missing("above", "75")),
        entry.duration("over").orElse(Duration.ZERO),
        entry.count("sensors", 1, 1_000_000_000).orElse(1),
        entry.choice("severity", Severity.class).orElse(Severity.PAGE));
  }
}
