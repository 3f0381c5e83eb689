package io.driftmap.app.notify;

import java.net.ConnectException;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;

/**
 * What came of one request.
 *
 * @param reason for the log, so it quotes neither the URL nor the response, which may hold secrets
 * @param retryAfter the pause that the receiver asked for
 */
record Answer(Verdict verdict, String reason, Duration retryAfter) {
  /** These blame the event. A 401 or a 404 would meet every event alike, and can be mended. */
  private static final Set<Integer> REFUSALS = Set.of(400, 409, 413, 422);

  private static final long LONGEST_RETRY_SECONDS = 600;

  enum Verdict {
    ACCEPTED,
    REFUSED,
    TRY_AGAIN
  }

  static Answer of(HttpResponse<?> response) {
    int status = response.statusCode();
    Verdict otherwise = REFUSALS.contains(status) ? Verdict.REFUSED : Verdict.TRY_AGAIN;
    long seconds =
        response
            .headers()
            .firstValue("Retry-After")
            .filter(text -> text.matches("\\d{1,9}"))
            .map(Long::parseLong)
            .orElse(0L);
    return new Answer(
        status / 100 == 2 ? Verdict.ACCEPTED : otherwise,
        "HTTP " + status,
        Duration.ofSeconds(Math.min(seconds, LONGEST_RETRY_SECONDS)));
  }

  static Answer failed(Throwable failure) {
    return new Answer(Verdict.TRY_AGAIN, describe(failure), Duration.ZERO);
  }

  private static String describe(Throwable failure) {
    if (failure instanceof TimeoutException || failure instanceof HttpTimeoutException) {
      return "no answer in time";
    } else if (failure instanceof ConnectException) {
      return "cannot connect";
    } else if (failure instanceof SSLException) {
      return "TLS failed; check its certificate";
    }
    return failure.getCause() == null ? "the connection broke" : describe(failure.getCause());
  }
}
