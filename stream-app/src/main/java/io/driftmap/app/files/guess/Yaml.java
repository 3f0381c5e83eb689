package io.driftmap.app.files.guess;

import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.stream.Collectors;

/** Writes a file's names as YAML. */
final class Yaml {
  private Yaml() {}

  static String commented(String setting, String reason) {
    return "%-25s # %s".formatted(setting, reason);
  }

  static String list(List<String> names) {
    return names.stream().map(Yaml::quoted).collect(Collectors.joining(", ", "[", "]"));
  }

  /** JSON's strings are YAML's too; what YAML takes for a line break or forbids is escaped. */
  static String quoted(String name) {
    if (name.matches("[A-Za-z][\\w.]*|direction\\([\\w.]+\\)")
        && !name.matches("(?i)null|true|false")) {
      return name;
    }
    return new TextNode(name)
        .toString()
        .chars()
        .mapToObj(
            c ->
                (c >= 0x7f && c < 0xa0) || c == 0x2028 || c == 0x2029
                    ? "\\u%04x".formatted(c)
                    : String.valueOf((char) c))
        .collect(Collectors.joining());
  }
}
