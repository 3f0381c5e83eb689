package io.driftmap.app.notify;

import java.net.http.HttpRequest;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** What one kind of receiver is sent. Each is used by a single thread. */
sealed interface Protocol permits Alertmanager, Slack, Webhook {
  /** Whether a message calls for a request. */
  default boolean sends(Message message) {
    return !message.pages().isEmpty();
  }

  /** The request for one attempt, made afresh since it holds the time. */
  HttpRequest.Builder request(Message message, Instant now);

  /**
   * Has the receiver stop or go on repeating these pages, where it does that by itself. Returns
   * whether all went well.
   *
   * @param sender gives the body of an answer that is a success
   */
  default boolean reconcile(
      List<Page> pages, Function<HttpRequest.Builder, Optional<String>> sender, Instant now) {
    return true;
  }

  /** What the receiver should be sent again by now, if anything. */
  default Optional<HttpRequest.Builder> reminder(Stream<Page> pages, Instant now) {
    return Optional.empty();
  }
}
