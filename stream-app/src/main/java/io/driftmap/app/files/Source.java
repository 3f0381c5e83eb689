package io.driftmap.app.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.driftmap.app.config.InputException;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;

/** A file that can be read more than once. Its content tells its format, never its name. */
final class Source {
  private static final int BUFFER = 1 << 16;
  private static final char BYTE_ORDER_MARK = '\uFEFF';

  private final String name;
  private final Path path;

  private Source(String name, Path path) {
    this.name = name;
    this.path = path;
  }

  /** The file, or a copy of a pipe, or of standard input for {@code -}. */
  static Source of(Path file) {
    boolean standardInput = file.toString().equals("-");
    if (Files.isRegularFile(file)) {
      return new Source(file.toString(), file);
    }
    if (!standardInput && (Files.isDirectory(file) || !Files.exists(file))) {
      throw new InputException(
          file
              + (Files.exists(file) ? ": is a directory; name the files in it" : ": no such file"));
    }
    try (InputStream pipe = standardInput ? System.in : new FileInputStream(file.toFile())) {
      Path directory = Files.createTempDirectory("driftmap");
      Path copy = directory.resolve("input");
      directory.toFile().deleteOnExit();
      copy.toFile().deleteOnExit();
      Files.copy(pipe, copy, StandardCopyOption.REPLACE_EXISTING);
      return new Source(standardInput ? "standard input" : file.toString(), copy);
    } catch (IOException e) {
      throw new InputException(file + ": cannot read it: " + e.getMessage(), e);
    }
  }

  String name() {
    return name;
  }

  void forEachRow(Consumer<Table.Row> action) {
    try (InputStream bytes = new BufferedInputStream(new FileInputStream(path.toFile()), BUFFER);
        Table table = open(bytes)) {
      for (Table.Row row = table.next(); row != null; row = table.next()) {
        action.accept(row);
      }
    } catch (CharacterCodingException e) {
      throw new InputException(name + ": not UTF-8 text; save it as CSV in UTF-8", e);
    } catch (EOFException e) {
      throw new InputException(name + ": the compressed file is cut short; fetch it again", e);
    } catch (IOException e) {
      throw new InputException(name + ": cannot read it: " + e.getMessage(), e);
    }
  }

  private static Table open(InputStream bytes) throws IOException {
    bytes.mark(2);
    boolean gzipped = (bytes.read() | bytes.read() << 8) == GZIPInputStream.GZIP_MAGIC;
    bytes.reset();
    BufferedReader text =
        new BufferedReader(
            new InputStreamReader(
                gzipped ? new GZIPInputStream(bytes, BUFFER) : bytes, UTF_8.newDecoder()),
            BUFFER);
    text.mark(1);
    if (text.read() != BYTE_ORDER_MARK) {
      text.reset();
    }
    return startsWithBrace(text) ? new JsonLinesTable(text) : new CsvTable(text);
  }

  private static boolean startsWithBrace(BufferedReader text) throws IOException {
    text.mark(BUFFER);
    int first = text.read();
    for (int read = 1; read < BUFFER && Character.isWhitespace(first); read++) {
      first = text.read();
    }
    text.reset();
    return first == '{';
  }
}
