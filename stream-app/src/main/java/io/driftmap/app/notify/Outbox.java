package io.driftmap.app.notify;

import io.driftmap.app.notify.Answer.Verdict;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The messages that one receiver has yet to take, in order.
 *
 * <p>A refusal may be the message's fault or the set-up's: a TLS port answers plain HTTP with 400,
 * as many webhooks answer a wrong signature. So a refused message is given up only if the receiver
 * takes a later one, and then refuses it again.
 */
final class Outbox {
  private static final int CAPACITY = 1000;
  private static final Duration FIRST_PAUSE = Duration.ofMillis(500);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);

  private static final class Entry {
    final Message message;
    final Runnable settled;
    Answer answer = Answer.ABANDONED;

    Entry(Message message, Runnable settled) {
      this.message = message;
      this.settled = settled;
    }

    boolean was(Verdict verdict) {
      return answer.verdict() == verdict;
    }
  }

  private final Deque<Entry> queue = new ArrayDeque<>();
  private final Function<Message, Answer> attempt;
  private final DeliveryLog log;
  private Instant notBefore = Instant.MIN;
  private int failures;
  private boolean refusing;

  Outbox(Function<Message, Answer> attempt, DeliveryLog log) {
    this.attempt = attempt;
    this.log = log;
  }

  /** Adds a message. {@code settled} runs once it and all before it need no further attempt. */
  void add(Message message, Runnable settled) {
    queue.add(new Entry(message, settled));
    notBefore = refusing ? Instant.MIN : notBefore;
  }

  boolean isEmpty() {
    return queue.isEmpty();
  }

  boolean isFull() {
    return queue.size() >= CAPACITY;
  }

  /** Sends until none is left or an attempt fails, unless a pause is still running. */
  void flush(Supplier<Instant> clock) {
    while (!queue.isEmpty() && !log.isGone() && !clock.get().isBefore(notBefore)) {
      Entry head = queue.element();
      log.waitingSince(Optional.of(head.message.notice().raised()));
      Answer answer = head.was(Verdict.ACCEPTED) ? head.answer : send(head);
      boolean proven = head.was(Verdict.REFUSED) && any(Verdict.ACCEPTED);
      if (head.was(Verdict.ACCEPTED) || proven) {
        if (proven) {
          log.refused(head.message.notice(), answer.reason());
        }
        queue.remove().settled.run();
        continue;
      }
      answer = head.was(Verdict.REFUSED) ? tryLaterOnes(answer) : answer;
      if (answer.verdict() == Verdict.ABANDONED) {
        return;
      } else if (answer.verdict() == Verdict.GONE) {
        log.gone(answer.reason());
      } else if (answer.verdict() != Verdict.ACCEPTED) {
        log.failed(answer.reason());
        notBefore = clock.get().plus(backOff(failures++, answer.retryAfter()));
      }
    }
    if (queue.isEmpty()) {
      log.waitingSince(Optional.empty());
    }
  }

  /** Doubles with each failure, with jitter so that instances do not return all at once. */
  static Duration backOff(int failures, Duration asked) {
    long maxMs =
        Math.min(LONGEST_PAUSE.toMillis(), FIRST_PAUSE.toMillis() << Math.min(failures, 20));
    return Duration.ofMillis(
        Math.max(asked.toMillis(), ThreadLocalRandom.current().nextLong(maxMs / 2, maxMs + 1)));
  }

  /** The first answer that is no refusal, from among the messages that have had none. */
  private Answer tryLaterOnes(Answer refusal) {
    for (Entry entry : queue) {
      if (!entry.was(Verdict.REFUSED) && send(entry).verdict() != Verdict.REFUSED) {
        return entry.answer;
      }
    }
    return refusal;
  }

  private boolean any(Verdict verdict) {
    return queue.stream().anyMatch(entry -> entry.was(verdict));
  }

  private Answer send(Entry entry) {
    entry.answer = attempt.apply(entry.message);
    refusing = entry.was(Verdict.REFUSED);
    if (entry.was(Verdict.ACCEPTED)) {
      failures = 0;
      log.delivered(entry.message.notice());
    }
    return entry.answer;
  }
}
