package io.driftmap.app.config;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What may differ from network to network, resolved for one of them.
 *
 * @param window null if the configuration has none, as for {@code fit}
 */
record Scheme(
    @Nullable Windowing window,
    CalendarSettings calendar,
    List<Response> responses,
    List<Threshold> thresholds) {
  /** What may differ from response to response. */
  record Response(Model model, Alerts alerts, Analyses analyses) {}

  static Scheme ofDefaults(Section root, FileFormat file) {
    return read(root, root, file);
  }

  /** The defaults with one entry of {@code networks} laid over them. */
  static Scheme ofNetwork(Section root, String name, FileFormat file) {
    Section own = root.section("networks").section(name);
    own.allow("model", "responses", "window", "calendar", "alerts", "thresholds");
    Section merged =
        root.replacing("thresholds", own).with("responses", own.section("responses"), 3);
    for (String key : List.of("model", "window", "calendar", "alerts")) {
      merged = merged.with(key, own.section(key), 1);
    }
    Section whole = merged;
    return naming("the network " + name, () -> read(whole, own, file));
  }

  /** An error in merged settings does not show whose they are, so this adds that. */
  static <T> T naming(String whose, Supplier<T> reader) {
    try {
      return reader.get();
    } catch (InputException e) {
      throw new InputException(e.getMessage() + " (in the settings for " + whose + ")", e);
    }
  }

  /**
   * What a network merely inherits may speak of responses that it lacks. What is in {@code own} may
   * not.
   */
  private static Scheme read(Section root, Section own, FileFormat file) {
    List<String> names = Model.responses(root.section("model"));
    own.section("responses").allow(names.toArray(String[]::new));
    CalendarSettings calendar = CalendarSettings.read(root.section("calendar"), file.timeZone());
    Windowing window =
        root.has("window") ? Windowing.read(root.section("window"), calendar.timeZone()) : null;
    List<Response> responses = new ArrayList<>();
    for (String name : names) {
      Supplier<Response> reader = () -> response(root, name, window);
      responses.add(names.size() == 1 ? reader.get() : naming("the response " + name, reader));
    }
    return new Scheme(
        window,
        calendar,
        List.copyOf(responses),
        Threshold.readAll(root, names, own.has("thresholds"), window));
  }

  private static Response response(Section root, String name, @Nullable Windowing window) {
    Section own = root.section("responses").section(name);
    own.allow("model", "alerts");
    own.section("model")
        .check(
            "response",
            !own.section("model").has("response"),
            "cannot be set for one response; remove it");
    Section merged =
        root.with("model", own.section("model"), 1).with("alerts", own.section("alerts"), 1);
    Model model = Model.read(merged.section("model"), name);
    return new Response(
        model,
        Alerts.read(merged.section("alerts"), window),
        Analyses.read(root.section("analyses"), model));
  }
}
