package io.driftmap.app.web.board;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftmap.app.config.Config;
import io.driftmap.app.config.Model;
import io.driftmap.app.config.Mutes;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The settings that decide how the page words and marks things. */
final class Display {
  private Display() {}

  /** Those that may differ from network to network. */
  static void describeNetwork(Config config, Duration window, Duration hop, ObjectNode json) {
    ArrayNode responses = json.putArray("responses");
    for (Model model : config.models()) {
      responses
          .addObject()
          .put("response", model.response())
          .put("transform", model.transform().label())
          .put("neighbours", model.fieldModel().neighbours().get(0));
    }
    json.put("windowSeconds", window.toMillis() / 1e3).put("hopSeconds", hop.toMillis() / 1e3);
    ZoneId zone = config.calendar().timeZone().normalized();
    json.put("timeZone", zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId());
  }

  static void describe(Config config, ObjectNode json) {
    json.set("labels", Json.MAPPER.valueToTree(config.labels().columns()));
    describe(config.mutes().rules(), json.putArray("mutes"));
  }

  static void describe(List<Mutes.Rule> rules, ArrayNode mutes) {
    for (Mutes.Rule rule : rules) {
      ObjectNode mute = mutes.addObject().put("reason", rule.reason());
      new TreeSet<>(rule.sensors()).forEach(mute.putArray("sensors")::add);
      new TreeSet<>(rule.networks()).forEach(mute.putArray("networks")::add);
      mute.put("from", time(rule.fromMs())).put("until", time(rule.untilMs()));
    }
  }

  private static @Nullable String time(long ms) {
    return ms == Long.MIN_VALUE || ms == Long.MAX_VALUE
        ? null
        : Instant.ofEpochMilli(ms).toString();
  }
}
