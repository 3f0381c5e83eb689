package io.driftmap.app.files;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One JSON object a line: an observation as on the topic, or a flat row. */
final class JsonLinesTable implements Table {
  private static final JsonMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private final BufferedReader text;
  private long line;

  JsonLinesTable(BufferedReader text) {
    this.text = text;
  }

  @Override
  public @Nullable Row next() throws IOException {
    for (String json = text.readLine(); json != null; json = text.readLine()) {
      line++;
      if (!json.isBlank()) {
        return row(json);
      }
    }
    return null;
  }

  private Row row(String json) {
    try {
      JsonNode object = JSON.readTree(json);
      if (!object.isObject()) {
        return new Broken(line, "it is not a JSON object");
      }
      if (object.path("values").isObject()) {
        return new Message(line, json);
      }
      List<String> names = new ArrayList<>();
      List<String> cells = new ArrayList<>();
      object.forEachEntry(
          (name, value) -> {
            names.add(name);
            cells.add(value.isNull() ? "" : value.asText());
          });
      return new Cells(line, names, cells);
    } catch (JacksonException e) {
      return new Broken(line, "it is not JSON: " + e.getOriginalMessage());
    }
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
