package io.driftmap.app.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.driftmap.app.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** A command that was run in the test's own process. */
public record CommandRun(int status, String out, String err) {
  private static final ObjectMapper JSON = new ObjectMapper();

  public static CommandRun run(Object... words) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] args = Arrays.stream(words).map(Object::toString).toArray(String[]::new);
    int status = Main.execute(new PrintWriter(out), new PrintWriter(err), args);
    return new CommandRun(status, out.toString(), err.toString());
  }

  /** Asserts that a command exists and has these options, given as one line. */
  public static void assertHelpNames(String line) {
    String command = line.split(" -", 2)[0] + " --help";
    String help = run((Object[]) command.split(" ")).expecting(0);

    assertThat(help.split("[^\\w-]+")).contains(line.split(" "));
  }

  /** Asserts the status, and gives the results, or the error of a command that was to fail. */
  public String expecting(int expected) {
    assertThat(status).as("%s", err).isEqualTo(expected);
    return expected == 0 ? out : err;
  }

  public JsonNode json() throws IOException {
    return JSON.readTree(expecting(0));
  }
}
