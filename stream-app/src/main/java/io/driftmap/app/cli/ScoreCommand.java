package io.driftmap.app.cli;

import io.driftmap.app.study.RunFiles;
import io.driftmap.app.study.ScoreReport;
import io.driftmap.schemas.Event;
import io.driftmap.simulator.score.Score;
import io.driftmap.simulator.score.Truth;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "score",
    description = "Reports a run's false alerts, misses, delay, overlap and size error.",
    footer = {
      "%nExample:",
      "  driftmap replay run/observations.csv -c run/monitor.yaml --json |",
      "    driftmap score - --truth run/truth.json"
    })
final class ScoreCommand implements Runnable {
  @Mixin Console console = new Console();

  @Parameters(
      paramLabel = "EVENTS",
      description = "What replay --json or tail --json printed; - for standard input.")
  Path file = Path.of("");

  @Option(
      names = "--truth",
      required = true,
      paramLabel = "FILE",
      description = "The truth that simulate wrote.")
  Path truthFile = Path.of("");

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  @Override
  public void run() {
    Truth truth = RunFiles.readTruth(truthFile);
    // Delivery is at least once, so an event may have been recorded twice.
    List<Event> events = RunFiles.readEvents(file).stream().distinct().toList();
    if (events.stream()
        .noneMatch(e -> e.time().isAfter(truth.start()) && e.time().isBefore(truth.end()))) {
      console.note("No event falls within this truth's time; are the two from the same run?");
    }
    Score score = Score.of(truth, events);
    if (json) {
      console.out().println(ScoreReport.json(score));
    } else {
      ScoreReport.lines(score).forEach(line -> console.out().println(Terminal.plain(line)));
    }
  }
}
