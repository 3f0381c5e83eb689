package io.driftmap.app.config;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;

/** Decodes a YAML file: UTF-8, or UTF-16 with its mark, as Windows PowerShell redirects it. */
public final class YamlText {
  private YamlText() {}

  /** The text of a file that messages call by {@code origin}. */
  public static String of(byte[] bytes, String origin) {
    // No UTF-8 text has either byte of that mark.
    boolean wide = bytes.length > 0 && (bytes[0] & 0xFE) == 0xFE;
    try {
      return (wide ? UTF_16 : UTF_8).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw new InputException(origin + ": not UTF-8 text; save it as UTF-8", e);
    }
  }
}
