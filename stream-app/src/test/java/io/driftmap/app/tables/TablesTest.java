package io.driftmap.app.tables;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftmap.app.testing.CommandRun;
import io.driftmap.app.testing.Feed;
import io.driftmap.app.testing.Town;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TablesTest {
  @TempDir Path directory;

  @Test
  void theTablesAgreeWithTheInputAndKeepTheLaterOfTwoReadings() throws IOException {
    Path file = Town.of(1, Town.south(65, 80, 5)).write(directory.resolve("town.csv"), 0, 100);
    Files.writeString(
        file,
        Files.readString(file).replace("s47,", "=1+1,")
            + "s20,"
            + Feed.hour(50)
            + ",4,2,0,20.25\n");
    CommandRun.run(
            "replay",
            file,
            "-c",
            Files.writeString(directory.resolve("town.yaml"), Town.FILE_YAML),
            "--tables",
            directory)
        .expecting(0);
    List<String> readings = Files.readAllLines(directory.resolve("readings.csv"));
    assertThat(readings).hasSize(1 + 48 * 100).noneMatch(row -> row.contains(",=1+1"));
    assertThat(readings)
        .filteredOn(row -> row.startsWith(Feed.hour(50) + ",default,s20,"))
        .singleElement()
        .asString()
        .contains(",y,20.25,");
    assertThat(Files.readAllLines(directory.resolve("incidents.csv")))
        .hasSize(2)
        .last()
        .asString()
        .contains("page", Feed.hour(65).toString());
    assertThat(Files.readAllLines(directory.resolve("availability.csv")))
        .hasSize(49)
        .anyMatch(row -> row.contains("s20,y,2020-01,100,100,100"));
  }
}
