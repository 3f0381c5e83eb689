package io.driftmap.app.web;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The page's files, all of which ship in the jar. */
final class Assets {
  static final List<String> MODULES =
      Stream.of(
              "main source stored route dom words scale ground map marks layers picture charts readings coefficients lists timeline focus sensor analyses actions explain slope ranking csv"
                  .split(" "))
          .map(name -> name + ".js")
          .toList();

  private static final String LEAFLET = "/META-INF/resources/webjars/leaflet/1.9.4/dist/";
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final Map<String, String> LIBRARIES =
      Map.of(
          "leaflet.js", LEAFLET + "leaflet.js",
          "leaflet.css", LEAFLET + "leaflet.css",
          "uplot.js", UPLOT + "uPlot.iife.min.js",
          "uplot.css", UPLOT + "uPlot.min.css");
  private static final Map<String, String> TYPES =
      Map.of(
          "js",
          "text/javascript",
          "css",
          "text/css",
          "svg",
          "image/svg+xml",
          "html",
          "text/html",
          "yaml",
          "application/yaml");

  private Assets() {}

  /** Those that the page links to. */
  static List<String> names() {
    return Stream.of(MODULES, LIBRARIES.keySet(), List.of("style.css", "icon.svg"))
        .flatMap(names -> names.stream())
        .toList();
  }

  static String type(String name) {
    return TYPES.get(name.substring(name.lastIndexOf('.') + 1)) + ";charset=utf-8";
  }

  static byte[] read(String name) {
    try (InputStream in = Assets.class.getResourceAsStream(LIBRARIES.getOrDefault(name, name))) {
      return Objects.requireNonNull(in, name).readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
