package io.driftmap.app.notify;

import io.driftmap.app.config.Receiver;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A receiver with its secrets filled in, and the connection to it. */
final class Destination {
  private final Receiver receiver;
  private final Protocol protocol;
  private final Optional<String> authorization;
  private final HttpClient client;

  Destination(Receiver receiver, Function<String, @Nullable String> environment) {
    this.receiver = receiver;
    URI url = receiver.url(environment);
    protocol =
        receiver.isAlertmanager()
            ? new Alertmanager(url, receiver)
            : new Webhook(url, receiver.key(environment));
    authorization = receiver.authorization(environment);
    client =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NEVER)
            .connectTimeout(receiver.timeout())
            .build();
  }

  Receiver receiver() {
    return receiver;
  }

  Protocol protocol() {
    return protocol;
  }

  /** Sends a request. The answer comes within the time-out, and is never an exception. */
  CompletableFuture<Answer> send(HttpRequest.Builder request) {
    request.header("User-Agent", "driftmap");
    authorization.ifPresent(value -> request.header("Authorization", value));
    CompletableFuture<HttpResponse<Void>> exchange =
        client.sendAsync(request.build(), BodyHandlers.discarding());
    // The client's own time-out ends with the headers, and a body may never end.
    return exchange
        .thenApply(Answer::of)
        .orTimeout(receiver.timeout().toMillis(), TimeUnit.MILLISECONDS)
        .exceptionally(
            failure -> {
              exchange.cancel(true);
              return Answer.failed(failure);
            });
  }
}
