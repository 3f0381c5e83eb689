package io.driftmap.app.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.driftmap.app.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The keys are those that the parser itself lists when it meets an unknown one. */
class DocumentedKeysTest {
  private static final String LISTED = "The keys here are ";

  @Test
  void everyKeyIsInTheManualUnderItsSection() throws IOException {
    String manual = Files.readString(Needs.ROOT.resolve("docs/configuration.md"));
    List<String> sections = keys("unknown: 1");
    assertThat(sections).contains("model", "file", "kafka");
    for (String section : sections) {
      // The keys of these are the user's names; ours come below them.
      String unknown =
          List.of("labels", "values", "responses", "networks").contains(section)
              ? "{y: {unknown: 1}}"
              : "{unknown: 1}";
      List<String> keys = keys(section + ": " + unknown);
      if (keys.isEmpty()) {
        assertThat(manual).contains("`" + section + "`");
      } else {
        assertThat(manual).contains("\n## " + section + "\n");
        String text = manual.split("\n## " + section + "\n", 2)[1].split("\n## ", 2)[0];
        assertThat(keys).allSatisfy(key -> assertThat(text).contains("`" + key + "`"));
      }
    }
  }

  private static List<String> keys(String yaml) {
    String model = yaml.startsWith("model") ? "" : "\nmodel: {response: y, candidates: []}";
    String message = catchThrowable(() -> Config.parse(yaml + model, "test")).getMessage();
    return message.contains(LISTED) ? List.of(message.split(LISTED, 2)[1].split(", ")) : List.of();
  }
}
