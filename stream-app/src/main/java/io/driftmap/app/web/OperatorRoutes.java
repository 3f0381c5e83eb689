package io.driftmap.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.driftmap.app.config.Config;
import io.driftmap.app.config.InputException;
import io.driftmap.app.explain.Explainer;
import io.driftmap.app.explain.Explanation;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.monitor.inquiry.Question;
import io.driftmap.app.replay.TopicInput;
import io.driftmap.app.topology.client.CommandClient;
import io.driftmap.schemas.BadObservationException;
import io.driftmap.schemas.CommandCodec;
import io.driftmap.schemas.CommandRefused;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.EventCodec;
import io.javalin.config.RoutesConfig;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.HttpStatus;
import io.javalin.http.ServiceUnavailableResponse;
import io.javalin.http.UnsupportedMediaTypeResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;

/** The routes that reach beyond the board: commands to the monitor, and replays of its topic. */
public final class OperatorRoutes {
  /** The request's attribute that says whether its token is more than read-only. */
  static final String MAY_ACT = "mayAct";

  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final Cluster cluster;
  private final CommandClient client;
  private final boolean takesCommands;

  /** A replay takes a core, and heap beside the monitor's. */
  private final Semaphore explaining = new Semaphore(1);

  /** The token is the monitor's own, with which it signs for a client that has shown it. */
  public OperatorRoutes(Cluster cluster, String token, boolean takesCommands) {
    this.cluster = cluster;
    this.client = new CommandClient(cluster, token);
    this.takesCommands = takesCommands;
  }

  void addTo(RoutesConfig routes) {
    routes.post("/api/commands", this::command);
    routes.get("/api/explain", this::explain);
  }

  /** Why this client cannot give commands, if it cannot. */
  Optional<String> objection(Context request) {
    if (!Objects.equals(request.attribute(MAY_ACT), true)) {
      return Optional.of("this token may only read; send that of " + Endpoint.TOKEN_VARIABLE);
    }
    return takesCommands
        ? Optional.empty()
        : Optional.of(
            "the monitor cannot use the topic "
                + cluster.config().kafka().topics().commands()
                + ", so it takes no commands; its log says what to grant");
  }

  private void command(Context request) throws IOException {
    refuseOtherSites(request);
    objection(request)
        .ifPresent(
            why -> {
              throw Objects.equals(request.attribute(MAY_ACT), true)
                  ? new ServiceUnavailableResponse(why)
                  : new ForbiddenResponse(why);
            });
    // No form and no simple request can have this type, and no preflight is ever granted.
    if (!Objects.requireNonNullElse(request.contentType(), "")
        .matches("(?i)application/json\\s*(;.*)?")) {
      throw new UnsupportedMediaTypeResponse(
          "send the command with Content-Type: application/json");
    }
    Optional<Event> answer;
    try {
      answer =
          client.send(
              CommandCodec.decode(request.bodyInputStream().readNBytes(CommandCodec.MAX_BYTES + 1)),
              PATIENCE);
    } catch (BadObservationException e) {
      throw new BadRequestResponse(e.getMessage());
    } catch (InputException | IllegalStateException e) {
      throw new ServiceUnavailableResponse(String.valueOf(e.getMessage()));
    }
    request
        .contentType("application/json")
        .status(
            answer
                .map(
                    event ->
                        event.data() instanceof CommandRefused
                            ? HttpStatus.CONFLICT
                            : HttpStatus.OK)
                .orElse(HttpStatus.ACCEPTED))
        .result(
            answer
                .map(EventCodec::encode)
                .orElse(
                    "{\"data\":{\"summary\":\"The command is stored. Its answer will be among the events.\"}}"
                        .getBytes(UTF_8)));
  }

  private void explain(Context request) {
    refuseOtherSites(request);
    Config config = cluster.config();
    String network = Dashboard.required(request, "network");
    Question question =
        new Question(
            network,
            Objects.requireNonNullElseGet(
                request.queryParam("response"),
                () -> config.forNetwork(network).model().response()),
            Set.copyOf(request.queryParams("sensor")),
            Dashboard.time("from", Dashboard.required(request, "from")).toEpochMilli(),
            Dashboard.time("to", Dashboard.required(request, "to")).toEpochMilli());
    if (!explaining.tryAcquire()) {
      request.header("Retry-After", "5");
      throw new ServiceUnavailableResponse(
          "another period is being explained; try again in a moment");
    }
    try {
      Explanation answer =
          new Explainer(config, question, new TopicInput(cluster, false, (where, why) -> {}))
              .explain(false);
      request.contentType("application/json").result(answer.json(config).toString());
    } catch (InputException e) {
      throw new BadRequestResponse(String.valueOf(e.getMessage()));
    } catch (IllegalStateException e) {
      throw new ServiceUnavailableResponse(String.valueOf(e.getMessage()));
    } finally {
      explaining.release();
    }
  }

  /**
   * A browser adds the token to any page's request, and says whose page it was. Other clients send
   * neither header.
   */
  private void refuseOtherSites(Context request) {
    String site = request.header("Sec-Fetch-Site");
    String origin = request.header("Origin");
    boolean own =
        site != null
            ? site.equals("same-origin") || site.equals("none")
            : origin == null
                || origin.replaceFirst("^https?://", "").equalsIgnoreCase(request.header("Host"))
                || cluster
                    .config()
                    .notifications()
                    .dashboardUrl()
                    .filter(url -> (url + "/").startsWith(origin + "/"))
                    .isPresent();
    if (!own) {
      throw new ForbiddenResponse(
          "another site's page may not ask this; behind a proxy, set notify.dashboardUrl");
    }
  }
}
