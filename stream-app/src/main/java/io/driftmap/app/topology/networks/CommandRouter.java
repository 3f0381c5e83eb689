package io.driftmap.app.topology.networks;

import io.driftmap.app.kafka.AnswerHeader;
import io.driftmap.app.monitor.intake.clock.Hops;
import io.driftmap.app.monitor.intake.command.Answers;
import io.driftmap.app.monitor.intake.reading.UnreadableStateException;
import io.driftmap.app.monitor.output.Notices;
import io.driftmap.app.monitor.state.store.Storage;
import io.driftmap.app.topology.client.NetworkImage;
import io.driftmap.app.topology.input.InputEnds;
import io.driftmap.app.topology.input.OffsetMarks;
import io.driftmap.app.topology.instance.InstanceScope;
import io.driftmap.app.topology.instance.Output;
import io.driftmap.app.topology.repartition.RepartitionRecord;
import io.driftmap.app.topology.repartition.RepartitionRecord.Commanded;
import io.driftmap.app.topology.repartition.Signature;
import io.driftmap.schemas.CommandCodec;
import io.driftmap.schemas.OperatorCommand;
import io.driftmap.schemas.Rejection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Takes each command of one task's networks once, to its monitor or to the network as a whole. */
final class CommandRouter {
  private static final int MAX_UNANSWERED = 1000;

  private final InstanceScope instance;
  private final Networks networks;
  private final OffsetMarks input;
  private final Output output;
  private final Storage storage;
  private final StagedImages images;

  private final OffsetMarks taken;

  /**
   * By key, those that wait for the readings sent before them: a load, and any whose network is
   * unknown as yet.
   */
  private final Map<String, Commanded> waiting = new TreeMap<>();

  private List<String> asked = List.of();
  private long askedNanos;
  private InputEnds.@Nullable Snapshot ends;

  CommandRouter(
      InstanceScope instance,
      Networks networks,
      OffsetMarks input,
      Storage storage,
      Output output) {
    this.instance = instance;
    this.networks = networks;
    this.input = input;
    this.output = output;
    this.storage = storage.within("waiting/");
    images = new StagedImages(storage.within("images/"), networks::loaded);
    taken = new OffsetMarks(storage.within("taken/" + instance.commandsId().orElse("") + "/"));
    for (String key : this.storage.keys("")) {
      try {
        if (RepartitionRecord.decode(Objects.requireNonNull(this.storage.get(key)))
            instanceof Commanded one) {
          waiting.put(key, one);
        }
      } catch (UnreadableStateException e) {
        // It names no network that could be told.
        this.storage.put(key, null);
      }
    }
  }

  void take(Commanded one) {
    if (!taken.advance(one.partition(), one.offset() + 1)) {
      return;
    }
    Optional<String> denial = denial(one);
    if (denial.isPresent()) {
      refuse(one, denial.get());
    } else if (networks.has(one.command().network()) && !isLoad(one)) {
      route(one);
    } else {
      String key = "%010d/%019d".formatted(one.partition(), one.offset());
      waiting.put(key, one);
      storage.put(key, one.encode());
    }
  }

  void reject(Rejection rejection) {
    if (taken.advance(rejection.origin().partition(), rejection.origin().offset() + 1)) {
      output.rejectCommand(rejection);
    }
  }

  void take(RepartitionRecord.Piece piece) {
    images.add(piece, System.currentTimeMillis());
  }

  /** Passes on those that waited for this network, which has sent readings. */
  void heard(String network) {
    if (!waiting.isEmpty() && networks.has(network)) {
      new TreeMap<>(waiting)
          .forEach(
              (key, one) -> {
                if (one.command().network().equals(network) && !isLoad(one)) {
                  release(key);
                }
              });
    }
  }

  /** Passes on those that still wait, once all the readings sent before them have come. */
  void expire() {
    images.expire(System.currentTimeMillis());
    if (asked.isEmpty()) {
      asked = List.copyOf(waiting.keySet());
      askedNanos = System.nanoTime();
      ends = null;
    }
    ends = ends == null && !asked.isEmpty() ? instance.ends().since(askedNanos) : ends;
    if (ends != null && input.passedAll(ends)) {
      asked.forEach(this::release);
      asked = List.of();
    }
  }

  void save() {
    taken.save();
  }

  private void release(String key) {
    Commanded one = waiting.remove(key);
    if (one != null) {
      storage.put(key, null);
      route(one);
    }
  }

  /**
   * To delete a network's state takes the token, if there is one. The topic's ACLs guard the rest.
   */
  private Optional<String> denial(Commanded one) {
    if (!one.command().action().managesNetwork() || instance.token().isEmpty()) {
      return Optional.empty();
    }
    if (!one.signature().signs(CommandCodec.encode(one.command()), instance.token())) {
      return Optional.of(Signature.NEEDED);
    }
    return System.currentTimeMillis() > one.signature().deadlineMs()
        ? Optional.of(
            "it reached the monitor over a minute after it was signed; check the sender's clock, and try again")
        : Optional.empty();
  }

  private void route(Commanded one) {
    OperatorCommand command = one.command();
    String name = command.network();
    Network network = networks.running(name).orElse(null);
    if (isLoad(one)) {
      load(one);
    } else if (!networks.has(name)) {
      refuse(one, Answers.noSuchNetwork(name));
    } else if (command.action() == OperatorCommand.Action.RESUME) {
      resume(one, network);
    } else if (command.action().managesNetwork()) {
      long lastHopMs = network == null ? Hops.NONE : network.monitor().closedMs();
      Map<Integer, Long> read =
          networks.restart(name, command.action() == OperatorCommand.Action.RESET);
      output.answer(
          Answers.applied(monitor(), command, one.sent()),
          new AnswerHeader(one.ticket(), AnswerHeader.Kind.RESTART, lastHopMs, read));
      output.event(Notices.restarted(monitor(), command, one.sent()));
    } else if (network == null) {
      refuse(one, "the network is quarantined; networks list says why");
    } else if (network.monitor().unanswered().size() >= MAX_UNANSWERED) {
      refuse(one, MAX_UNANSWERED + " commands are waiting for the network to reach their times");
    } else {
      networks.file(network, one.ticket(), command);
    }
  }

  private static boolean isLoad(Commanded one) {
    return one.command().action() == OperatorCommand.Action.LOAD;
  }

  private void load(Commanded one) {
    String name = one.command().network();
    NetworkImage image = images.whole(name).orElse(null);
    if (image == null) {
      refuse(one, "no whole state has come for it; run networks load again");
    } else if (!image.fingerprint().equals(instance.settings().forNetwork(name).fingerprint())) {
      refuse(
          one,
          "it was learned under other settings than the monitor has; give the configuration that run has");
    } else if (!networks.hasRoomFor(name)) {
      refuse(
          one,
          "its partition has too many networks already; raise limits.networks, or forget some");
    } else {
      output.answer(
          Answers.applied(monitor(), one.command(), one.sent()),
          AnswerHeader.of(one.ticket(), AnswerHeader.Kind.OTHER));
      image.events().forEach(output::event);
      networks.replace(name, images.handOver(name), image);
    }
    images.drop(name);
  }

  private void resume(Commanded one, @Nullable Network running) {
    if (running != null) {
      refuse(one, "the network is not quarantined, so there is nothing to resume");
    } else if (networks.resume(one.command().network())) {
      output.answer(
          Answers.applied(monitor(), one.command(), one.sent()),
          AnswerHeader.of(one.ticket(), AnswerHeader.Kind.OTHER));
    } else {
      refuse(
          one,
          "the network fails again, and stays quarantined; networks list says why, and networks reset starts it afresh");
    }
  }

  private void refuse(Commanded one, String reason) {
    output.refuse(one.ticket(), one.command(), one.sent(), reason);
  }

  private String monitor() {
    return instance.settings().config().name();
  }
}
