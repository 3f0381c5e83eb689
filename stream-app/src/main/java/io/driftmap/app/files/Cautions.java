package io.driftmap.app.files;

import io.driftmap.app.config.Columns;
import io.driftmap.app.files.table.Names;
import io.driftmap.schemas.Location;
import io.driftmap.schemas.ObservationFields;
import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Warns of what was read without fault, and yet may not be what the user meant. */
final class Cautions {
  private final Needs needs;
  private final DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics ys = new DoubleSummaryStatistics();

  Cautions(Needs needs) {
    this.needs = needs;
  }

  void see(Location location) {
    xs.accept(location.x());
    ys.accept(location.y());
  }

  void report(List<RowReader> readers, Set<String> textColumns, ReadSummary summary) {
    coordinates(summary);
    for (RowReader reader : readers) {
      String file = reader.survey.source.name();
      if (reader.survey.source.isLegacy() && needs.config.file().encoding().isEmpty()) {
        summary.warn(
            file + " is not UTF-8, and was read as Windows-1252; file.encoding sets another");
      }
      reader
          .times
          .repeatedHour()
          .ifPresent(
              time ->
                  summary.warn(
                      file
                          + ": "
                          + ObservationFields.quote(time)
                          + " comes twice as the clocks go back, and was read as the first; give times with their offset"));
      values(reader.survey, textColumns, summary);
    }
  }

  private void values(Survey survey, Set<String> textColumns, ReadSummary summary) {
    survey.columns.forEach(
        (name, column) -> {
          String where = survey.source.name() + ": " + name;
          if (!needs.valueColumns().containsKey(name)) {
            return;
          }
          if (!textColumns.contains(name)) {
            column
                .sentinels()
                .forEach(
                    (value, count) ->
                        summary.warn(
                            "%s is %s in %s rows, far from its other values; if that means missing, add it to file.missing"
                                .formatted(
                                    where,
                                    BigDecimal.valueOf(value).stripTrailingZeros().toPlainString(),
                                    count)));
          } else if (column.numbers() > 0) {
            summary.warn(
                where
                    + " is mostly words, so its "
                    + column.numbers()
                    + " numbers are categories too; if the words mean missing, add them to file.missing");
          }
        });
  }

  private void coordinates(ReadSummary summary) {
    Columns columns = needs.config.columns();
    if (columns.x() == null) {
      return;
    }
    // Few networks lie in the far south; many whose columns are swapped seem to.
    boolean polar = ys.getMax() < -60 && xs.getMin() > -55 && xs.getMax() < 72;
    if (columns.geographic() && (polar || named(columns.x(), "lat") || named(columns.y(), "lon"))) {
      summary.warn("longitude and latitude look swapped; check columns.lon and columns.lat");
    }
    if (!columns.geographic()
        && named(columns.x(), "lon")
        && Math.max(-xs.getMin(), xs.getMax()) <= 360) {
      summary.warn("columns.x and columns.y look like degrees; name them as lon and lat instead");
    }
  }

  private static boolean named(@Nullable String column, String start) {
    return column != null
        && Names.loose(column).matches("(.* )?" + start + "(g|gitude|itude)?( .*)?");
  }
}
