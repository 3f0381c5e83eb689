package io.driftmap.app.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.driftmap.app.testing.CommandRun;
import io.driftmap.app.testing.SampleEvents;
import io.driftmap.schemas.CoverageChanged;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.EventCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** score against a table of incidents, and the table that replay ends with. */
class RecordedIncidentsTest {
  private static final String HEADER = "data,start,end,direction,sensors,scored,what\n";
  private static final String TABLE =
      HEADER
          + """
          north,2020-03-15,2020-03-20,fall,007 b,yes,Closed
          north,2020-04-01,,rise,,no,Opened
          south,2020-03-15T08:00,2020-03-16T08:00,rise,,yes,Smoke
          """;
  private static final List<Event> EVENTS =
      List.of(
          SampleEvents.coverage("2020-03-17", "i", CoverageChanged.State.LOST, "007", "b"),
          SampleEvents.coverage("2020-03-22", "i", CoverageChanged.State.RESTORED, "007", "b"),
          SampleEvents.coverage("2020-03-25", "j", CoverageChanged.State.LOST, "\u001b[2J\nx"));

  @TempDir Path directory;

  @Test
  void thePanelIsTheEventsNetworkUnlessAnotherIsAskedFor() throws IOException {
    JsonNode score = new ObjectMapper().readTree(score(0, TABLE, "--json"));
    assertThat(List.of("scored", "found", "unexplained")).allMatch(n -> score.get(n).asInt() == 1);
    assertThat(score.at("/incidents/0/overlap").asDouble()).isEqualTo(1);
    assertThat(score.at("/incidents/0/endDelayDays").asDouble()).isEqualTo(1);
    assertThat(score(0, TABLE, "--panel", "south"))
        .contains("Smoke", "Found: 0 of 1")
        .doesNotContain("\u001b");
    assertThat(score(2, TABLE, "--panel", "suoth")).contains("did you mean south?");
    assertThat(score(2, TABLE.replace("north", "east"))).contains("[east, south]", "--panel");
  }

  @Test
  void aSpreadsheetsCopyGivesTheSameScore() throws IOException {
    String saved =
        """
        Our incidents;;;;;

        What;Start;End;Direction;Sensors;Scored
        Closed;15.03.2020;20.03.2020 00:00;Fall;007, b;TRUE
        Opened;01.04.2020;NA;Rise;;FALSE
        """;
    assertThat(score(0, saved.replace("\n", "\r\n"))).isEqualTo(score(0, TABLE));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "n,2020-03-15,2020-03-01,fall,,yes,x | line 2: it ends before it starts",
        "n,2020-03-15,2020-13-45,fall,,yes,x | line 2: in end, the time",
        "n,2020-03-15,2020-03-16,drop,,yes,x | write rise, fall, silent, stuck or nothing",
        "n,2020-03-15,2020-03-16,fall,,maybe,x | write yes or no",
        "n,2020-03-15,2020-03-16,fall,,yes,x,y | quote a cell that holds a comma",
        "n,01/02/2020,03/04/2020,fall,,yes,x | write them as 2020-03-15"
      })
  void aMistakeIsNamed(String row, String message) throws IOException {
    assertThat(score(2, HEADER + row)).contains(message).doesNotContain("file.");
  }

  @Test
  void theTableHasARowForEachIncidentAndKeepsNamesAsText() {
    IncidentTable table = new IncidentTable();
    assertThat(table.lines()).isEmpty();
    EVENTS.forEach(table);
    assertThat(table.lines()).hasSize(3);
    assertThat(table.lines().get(1))
        .containsSubsequence("i", "north", "coverage", "03-17", "ended", "03-22");
    assertThat(table.lines().get(2)).contains("open").doesNotContain("\u001b", "\n");
  }

  private String score(int status, String table, String... options) throws IOException {
    Path events =
        Files.write(
            directory.resolve("events"),
            EVENTS.stream().map(e -> new String(EventCodec.encode(e), UTF_8)).toList());
    Path truth = Files.writeString(directory.resolve("incidents"), table, UTF_16);
    List<String> words =
        new ArrayList<>(List.of("score", events.toString(), "--truth", truth.toString()));
    words.addAll(List.of(options));
    return CommandRun.run(words.toArray()).expecting(status);
  }
}
