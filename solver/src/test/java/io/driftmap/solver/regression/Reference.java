package io.driftmap.solver.regression;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.driftmap.solver.field.Readings;
import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.Place;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;

/** A small problem with an independent solver's answers. */
public record Reference(Readings readings, JsonNode expected) {
  public static Reference of(String name, List<String> terms) {
    try (InputStream table = open(name, "observations.csv");
        InputStream answers = open(name, "expected.json")) {
      List<String> lines = new String(table.readAllBytes(), UTF_8).lines().toList();
      List<String> header = List.of(lines.get(0).split(",", -1));
      Readings.Builder readings = Readings.builder(Geometry.PLANE, terms);
      for (int i = 1; i < lines.size(); i++) {
        double[] cells =
            Arrays.stream(lines.get(i).split(",", -1)).mapToDouble(Double::parseDouble).toArray();
        Place place = header.contains("px") ? new Place(cells[0], cells[1]) : new Place(i, 0);
        readings.add(
            "s" + i,
            place,
            0,
            cells[header.indexOf("y")],
            terms.stream().mapToDouble(term -> cells[header.indexOf(term)]).toArray());
      }
      return new Reference(readings.build(), new ObjectMapper().readTree(answers));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static InputStream open(String name, String file) {
    return Reference.class.getResourceAsStream("/reference/" + name + "/" + file);
  }
}
