package io.driftmap.app.testing;

import io.driftmap.app.config.Config;
import io.driftmap.app.monitor.Cue;
import io.driftmap.app.monitor.Driver;
import io.driftmap.app.monitor.output.Listener;
import io.driftmap.app.monitor.output.Outcome;
import io.driftmap.app.monitor.output.Refusal;
import io.driftmap.schemas.CommandAnswer;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.Fit;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.OperatorCommand;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Everything that a monitor put out. */
public final class Recording implements Listener {
  /** The answered commands, as a replay in the order of arrival takes them. */
  public final List<Cue.Timed> answers = new ArrayList<>();

  public final List<Event> events = new ArrayList<>();
  public final List<Fit> fits = new ArrayList<>();
  public final List<Refusal> refusals = new ArrayList<>();
  public final Map<Outcome, Integer> counts = new EnumMap<>(Outcome.class);

  /** The output up to the last hop that these readings close, as a live monitor gives it. */
  public static Recording live(Config config, List<Observation> readings) {
    Recording recording = new Recording();
    readings.forEach(new Driver(config, recording)::accept);
    return recording;
  }

  /** The output with the remaining hops closed too. */
  public static Recording replay(
      Config config, List<Observation> readings, OperatorCommand... commands) {
    Recording recording = new Recording();
    Driver driver = new Driver(config, recording);
    Stream.of(commands).forEach(command -> driver.cue(new Cue.Timed(command, command.time())));
    readings.forEach(driver::accept);
    driver.finish();
    return recording;
  }

  public Fit lastFit() {
    return fits.get(fits.size() - 1);
  }

  @Override
  public void event(Event event) {
    events.add(event);
  }

  @Override
  public void fit(Fit fit) {
    fits.add(fit);
  }

  @Override
  public void rejected(Refusal refusal) {
    refusals.add(refusal);
    counted(Outcome.REJECTED, 1);
  }

  @Override
  public void counted(Outcome outcome, int readings) {
    if (readings > 0) {
      counts.merge(outcome, readings, Integer::sum);
    }
  }

  @Override
  public void answered(String ticket, Event answer, long returnedMs) {
    answers.add(
        new Cue.Timed(((CommandAnswer) answer.data()).command(), answer.time(), returnedMs));
    event(answer);
  }
}
