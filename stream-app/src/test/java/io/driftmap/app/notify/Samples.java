package io.driftmap.app.notify;

import io.driftmap.app.config.Config;
import io.driftmap.app.config.Receiver;
import io.driftmap.app.testing.Feed;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.EventCodec;
import io.driftmap.schemas.EventData;
import io.driftmap.schemas.Scope;
import io.driftmap.schemas.SelectionChanged;
import java.time.Instant;
import java.util.List;

/** Events and receivers for the tests of delivery. */
final class Samples {
  static final String ODD_NAME = "Côte \"d'Or\" <b>&event=1\r\nX: {{ . }} 東";

  private Samples() {}

  static EventData turned(String term, Scope from, String summary) {
    return new SelectionChanged(term, 0.5, List.of(0.5), from, Scope.LOCAL, 9, 1, summary);
  }

  static Event event(String network, Instant time, String summary) {
    return Event.of("plant", network, time, turned("x", Scope.GLOBAL, summary));
  }

  static Notice notice(String network, EventData data) {
    byte[] json = EventCodec.encode(Event.of("plant", network, Feed.START, data));
    return Notice.read(json, Feed.hour(1), "http://127.0.0.1").orElseThrow();
  }

  static Receiver receiver(String settings) {
    return Config.parse(Feed.YAML + "notify: {receivers: {a: {" + settings + "}}}", "test.yaml")
        .notifications()
        .receivers()
        .get(0);
  }
}
