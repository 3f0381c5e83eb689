package io.driftmap.benchmarks.alerts;

import static io.driftmap.app.study.AlertStudy.FIRST_SEED;

import io.driftmap.app.fit.TextTable;
import io.driftmap.app.study.AlertCase;
import io.driftmap.app.study.AlertStudy;
import io.driftmap.app.study.AlertStudy.Row;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code driftmap bench alerts}. */
@Command(
    name = "alerts",
    description = "The alert study, beside Page-Hinkley, ADWIN and Random Cut Forest.")
public final class AlertsBench implements Runnable {
  @Parameters(paramLabel = "CASE", description = "Only these cases.")
  List<String> names = List.of();

  @Option(names = "--replicates", paramLabel = "N", description = "Runs of each; 20 by default.")
  int replicates = 20;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "A folder with noaa-daily.csv.gz and molene.csv.gz, for the real cases.")
  @Nullable Path data;

  /** By the name of the quiet case that they were set on. */
  private final Map<String, Map<Rival, Double>> thresholds = new HashMap<>();

  @Override
  public void run() {
    List<String> header = new ArrayList<>(List.of("case", "driftmap"));
    Arrays.stream(Rival.values()).forEach(rival -> header.add(rival.label));
    TextTable beside = new TextTable(1, header);
    List<Row> rows = new ArrayList<>();
    for (AlertCase one : AlertStudy.cases(names, data)) {
      Row row = AlertStudy.run(one, FIRST_SEED, replicates, () -> {});
      System.err.println(row);
      rows.add(row);
      beside.add(compare(one, row));
    }
    AlertStudy.table(rows).lines().forEach(System.out::println);
    System.out.println("\nMedian delay (runs found), or false alerts in 1,000 hops:");
    beside.lines().forEach(System.out::println);
  }

  private List<String> compare(AlertCase one, Row row) {
    // Each real panel has thresholds of its own, as a user would give it.
    String quiet = one.name().replaceFirst("^((noaa|molene)-)?.*", "$1quiet");
    Map<Rival, Double> limits = thresholds.computeIfAbsent(quiet, this::calibrate);
    List<Hops> runs = runs(one);
    List<String> cells = new ArrayList<>(List.of(one.name()));
    boolean planted = !row.changes().isEmpty();
    cells.add(
        planted
            ? delay(row.changes().get(0).delay(), row.changes().get(0).found())
            : rate(row.falseAlerts(), row.hops()));
    limits.forEach(
        (rival, limit) -> {
          List<Trace> traces = traces(runs, rival);
          if (planted) {
            double[] delays = traces.stream().mapToDouble(trace -> trace.delay(limit)).toArray();
            long found = Arrays.stream(delays).filter(Double::isFinite).count();
            cells.add(delay(AlertStudy.within(delays, 0.5), found));
          } else {
            long hops = traces.stream().mapToLong(Trace::watched).sum();
            cells.add(rate(Trace.alerts(traces, limit), hops));
          }
        });
    return cells;
  }

  private Map<Rival, Double> calibrate(String name) {
    AlertCase quiet = AlertStudy.cases(List.of(name), data).get(0);
    List<Hops> runs = runs(quiet);
    Map<Rival, Double> limits = new EnumMap<>(Rival.class);
    for (Rival rival : Rival.values()) {
      limits.put(
          rival, Trace.threshold(traces(runs, rival), quiet.config().alerts().falseAlarmEvery()));
    }
    return limits;
  }

  private List<Hops> runs(AlertCase one) {
    return LongStream.range(FIRST_SEED, FIRST_SEED + replicates)
        .parallel()
        .mapToObj(seed -> Hops.of(one.config(), one.simulation().apply(seed)))
        .toList();
  }

  private static List<Trace> traces(List<Hops> runs, Rival rival) {
    return runs.parallelStream().map(run -> new Trace(run, rival)).toList();
  }

  private static String delay(double median, long found) {
    return AlertStudy.cell(median, 0) + " (" + found + ")";
  }

  private static String rate(long alerts, long hops) {
    return TextTable.fixed(1000.0 * (double) alerts / (double) hops, 2);
  }
}
