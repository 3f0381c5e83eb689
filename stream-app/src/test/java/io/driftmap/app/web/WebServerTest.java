package io.driftmap.app.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.driftmap.app.config.InputException;
import io.driftmap.app.testing.Feed;
import io.driftmap.app.testing.Recording;
import io.driftmap.app.web.board.Board;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.Test;

class WebServerTest {
  @Test
  void aTokenGuardsEverythingButTheProbes() throws Exception {
    PrometheusMeterRegistry metrics = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    Board board = Board.live(Feed.CONFIG);
    Recording.replay(Feed.CONFIG, Feed.of("n", 12, 0, 3)).fits.forEach(board::fit);
    try (Dashboard dashboard = new Dashboard(Feed.CONFIG.dashboard(), () -> board, () -> false);
        WebServer web =
            WebServer.start(
                Endpoint.of("0", "secret", false), metrics, () -> true, () -> false, dashboard)) {
      assertThat(status(web, "/", "none")).isEqualTo(401);
      assertThat(status(web, "/api/networks", "none")).isEqualTo(401);
      assertThat(status(web, "/api/field?network=n&quantile=0.5", "Bearer secret")).isEqualTo(200);
      assertThat(status(web, "/api/field?network=n&quantile=half", "Bearer secret")).isEqualTo(400);
      assertThat(status(web, "/api/network?name=other", "Bearer secret")).isEqualTo(404);
      assertThat(web.url()).startsWith("http://127.0.0.1:");
      assertThat(status(web, "/health/live", "none")).isEqualTo(200);
      assertThat(status(web, "/health/ready", "none")).isEqualTo(503);
      assertThat(status(web, "/metrics", "none")).isEqualTo(401);
      assertThat(status(web, "/metrics", "Bearer secre")).isEqualTo(401);
      assertThat(status(web, "/metrics", "Bearer secret")).isEqualTo(200);
      assertThat(status(web, "/metrics", "Basic YTpzZWNyZXQ=")).isEqualTo(200);
    }
  }

  /** Only the setting is checked; nothing listens. */
  @Test
  void anAddressBeyondLoopbackNeedsATokenOrAnOptOut() {
    assertThatExceptionOfType(InputException.class)
        .isThrownBy(() -> Endpoint.of("0.0.0.0:8080", " ", false))
        .withMessageContainingAll("DRIFTMAP_HTTP_TOKEN", "--http-no-auth");
    assertThat(Endpoint.of("0.0.0.0:8080", "secret", false).admits(null)).isFalse();
    assertThat(Endpoint.of("0.0.0.0:8080", null, true).admits(null)).isTrue();
  }

  private static int status(WebServer web, String path, String authorization) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(web.url() + path))
            .header("Authorization", authorization)
            .build();
    return HttpClient.newHttpClient()
        .send(request, HttpResponse.BodyHandlers.discarding())
        .statusCode();
  }
}
