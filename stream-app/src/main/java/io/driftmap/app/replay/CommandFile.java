package io.driftmap.app.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.driftmap.app.config.InputException;
import io.driftmap.app.config.YamlText;
import io.driftmap.app.monitor.Cue;
import io.driftmap.schemas.BadObservationException;
import io.driftmap.schemas.CommandCodec;
import io.driftmap.schemas.OperatorCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Commands as JSON lines, each with its time. */
public final class CommandFile {
  private CommandFile() {}

  /** In the order of their times, and of the file where those tie. */
  public static List<Cue.Timed> read(Path file) {
    List<Cue.Timed> cues = new ArrayList<>();
    List<String> lines = text(file).lines().toList();
    for (int at = 0; at < lines.size(); at++) {
      if (lines.get(at).isBlank()) {
        continue;
      }
      String where = file + ", line " + (at + 1) + ": ";
      try {
        OperatorCommand command = CommandCodec.decode(lines.get(at).getBytes(UTF_8));
        if (command.time() == null) {
          throw new InputException(
              where + "a replayed command needs a time; add the event time from which it acts");
        }
        cues.add(new Cue.Timed(command, command.time()));
      } catch (BadObservationException e) {
        throw new InputException(where + e.getMessage(), e);
      }
    }
    cues.sort(Comparator.comparing(Cue.Timed::time));
    return cues;
  }

  private static String text(Path file) {
    try {
      return YamlText.of(Files.readAllBytes(file), file.toString()).replaceFirst("^\uFEFF", "");
    } catch (NoSuchFileException e) {
      throw new InputException(file + ": no such file of commands", e);
    } catch (IOException e) {
      throw new InputException(file + ": cannot read the commands: " + e.getMessage(), e);
    }
  }
}
