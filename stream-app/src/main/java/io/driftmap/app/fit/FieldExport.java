package io.driftmap.app.fit;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.driftmap.app.config.InputException;
import io.driftmap.solver.field.FieldFit;
import io.driftmap.solver.field.ScopeEvidence;
import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.Place;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;

/** Writes every candidate's coefficient at every sensor, as CSV or GeoJSON by the file's name. */
public final class FieldExport {
  private static final Pattern FORMULA = Pattern.compile("[=+\\-@\t\r]");

  private record Column(String name, ToDoubleFunction<Place> value) {}

  private final Path file;
  private final boolean csv;

  /** Checks the destination, so that a long fit is not lost to a slip in its name. */
  public FieldExport(Path file, List<Path> inputs) {
    this.file = file;
    String name = file.toString().toLowerCase(Locale.ROOT);
    csv = name.endsWith(".csv");
    if (!csv && !name.endsWith(".geojson")) {
      throw new InputException(file + ": end the name in .csv or .geojson, to choose the format");
    }
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder) || Files.isDirectory(file)) {
      throw new InputException(file + ": cannot be written; name a file in a folder that exists");
    }
    if (inputs.stream().anyMatch(this::isSameAs)) {
      throw new InputException(file + ": is one of the inputs; write the fields to another file");
    }
  }

  public void write(FitResult result) {
    try (Writer out = Files.newBufferedWriter(file)) {
      if (csv) {
        writeCsv(out, result);
      } else {
        writeGeoJson(out, result);
      }
    } catch (IOException e) {
      throw new InputException(file + ": cannot write the fields: " + e.getMessage(), e);
    }
  }

  private boolean isSameAs(Path input) {
    try {
      return Files.exists(file) && Files.exists(input) && Files.isSameFile(file, input);
    } catch (IOException e) {
      throw new InputException(file + ": cannot be checked: " + e.getMessage(), e);
    }
  }

  private static void writeCsv(Writer out, FitResult result) throws IOException {
    List<Column> columns = columns(result);
    boolean geographic = result.data().readings().geometry() == Geometry.SPHERE;
    List<String> header =
        new ArrayList<>(List.of("sensor", geographic ? "lon" : "x", geographic ? "lat" : "y"));
    columns.forEach(column -> header.add(asText(column.name())));
    try (CsvWriter table = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out)) {
      table.writeRecord(header);
      for (Map.Entry<String, Place> sensor : result.data().readings().sensors().entrySet()) {
        Place at = sensor.getValue();
        List<String> cells =
            new ArrayList<>(List.of(asText(sensor.getKey()), "" + at.x(), "" + at.y()));
        columns.forEach(column -> cells.add("" + column.value().applyAsDouble(at)));
        table.writeRecord(cells);
      }
    }
  }

  private static void writeGeoJson(Writer out, FitResult result) throws IOException {
    List<Column> columns = columns(result);
    try (JsonGenerator json = new JsonFactory().createGenerator(out)) {
      json.writeStartObject();
      json.writeStringField("type", "FeatureCollection");
      if (!result.data().scale().isIdentity()) {
        json.writeStringField("transform", result.data().model().transform().label());
      }
      json.writeArrayFieldStart("features");
      for (Map.Entry<String, Place> sensor : result.data().readings().sensors().entrySet()) {
        writeFeature(json, sensor.getKey(), sensor.getValue(), columns);
      }
      json.writeEndArray();
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  private static void writeFeature(
      JsonGenerator json, String sensor, Place at, List<Column> columns) throws IOException {
    json.writeStartObject();
    json.writeStringField("type", "Feature");
    json.writeObjectFieldStart("geometry");
    json.writeStringField("type", "Point");
    json.writeFieldName("coordinates");
    json.writeArray(new double[] {at.x(), at.y()}, 0, 2);
    json.writeEndObject();
    json.writeObjectFieldStart("properties");
    json.writeStringField("sensor", sensor);
    for (Column column : columns) {
      json.writeNumberField(column.name(), column.value().applyAsDouble(at));
    }
    json.writeEndObject();
    json.writeEndObject();
  }

  /** Global candidates too, so that the columns depend on the model and not on the data. */
  private static List<Column> columns(FitResult result) {
    List<Column> columns = new ArrayList<>();
    List<Column> errors = new ArrayList<>();
    for (FieldFit fit : result.fits()) {
      for (ScopeEvidence candidate : fit.evidence()) {
        String term = candidate.term();
        String name = term + "_q" + fit.quantile();
        columns.add(new Column(name, at -> fit.coefficient(term, at)));
        errors.add(new Column(name + "_se", at -> fit.coefficientError(term, at)));
      }
    }
    columns.addAll(errors);
    return columns;
  }

  /** A spreadsheet would run a cell that starts like a formula. */
  public static String asText(String cell) {
    return FORMULA.matcher(cell).lookingAt() ? "'" + cell : cell;
  }
}
