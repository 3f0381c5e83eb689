package io.driftmap.app.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.driftmap.app.config.Certificates;
import io.driftmap.app.config.Receiver;
import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A receiver with its secrets filled in, and the connection to it. */
final class Destination {
  private static final Logger LOG = LoggerFactory.getLogger(Destination.class);
  private static final int MOST_BODY_BYTES = 256 * 1024;
  private static final int LONGEST_QUOTE = 300;

  private final Receiver receiver;
  private final Protocol protocol;
  private final Optional<String> authorization;
  private final List<String> secrets;
  private final HttpClient client;

  Destination(Receiver receiver, Function<String, @Nullable String> environment) {
    this.receiver = receiver;
    URI url = receiver.url(environment);
    protocol =
        switch (receiver.kind()) {
          case ALERTMANAGER -> new Alertmanager(url, receiver);
          case SLACK -> new Slack(url);
          case WEBHOOK -> new Webhook(url, receiver.key(environment), receiver.filter());
        };
    authorization = receiver.authorization(environment);
    secrets = receiver.secrets(environment);
    HttpClient.Builder builder =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NEVER)
            .connectTimeout(receiver.timeout());
    receiver.authorities().map(Certificates::context).ifPresent(builder::sslContext);
    client = builder.build();
    if (receiver.hasPlainSecret(environment)) {
      LOG.warn(
          "The secret of receiver {} does not start with whsec_, so its own bytes are the key, and the"
              + " libraries of Standard Webhooks will not verify with it; give both sides whsec_ and"
              + " then a key in Base64",
          receiver.name());
    }
  }

  Receiver receiver() {
    return receiver;
  }

  Protocol protocol() {
    return protocol;
  }

  /** Sends a request. The answer comes within the time-out, and is never an exception. */
  CompletableFuture<Answer> send(HttpRequest.Builder request) {
    return send(request, new ByteArrayOutputStream());
  }

  /** The same, and keeps the start of the answer's body. */
  CompletableFuture<Answer> send(HttpRequest.Builder request, ByteArrayOutputStream body) {
    request.header("User-Agent", "driftmap");
    authorization.ifPresent(value -> request.header("Authorization", value));
    CompletableFuture<HttpResponse<Void>> exchange =
        client.sendAsync(
            request.build(),
            HttpResponse.BodyHandlers.ofByteArrayConsumer(
                chunk -> chunk.ifPresent(bytes -> keep(bytes, body))));
    // The client's own time-out ends with the headers, and a body may never end.
    return exchange
        .thenApply(
            response ->
                Answer.of(
                    response.statusCode(),
                    quote(body.toString(UTF_8)),
                    response.headers().firstValue("Retry-After"),
                    Instant.now()))
        .orTimeout(receiver.timeout().toMillis(), TimeUnit.MILLISECONDS)
        .exceptionally(
            failure -> {
              exchange.cancel(true);
              return Answer.failed(failure);
            });
  }

  private static void keep(byte[] bytes, ByteArrayOutputStream body) {
    body.write(bytes, 0, Math.min(bytes.length, MOST_BODY_BYTES - body.size()));
  }

  /** One short line. An error page may echo the request's address or headers. */
  private String quote(String body) {
    String text = body;
    for (String secret : secrets) {
      text = text.replace(secret, "[hidden]");
    }
    text = text.replaceAll("[\\s\\p{Cc}\\p{Cf}]+", " ").strip();
    return text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "…" : text;
  }
}
