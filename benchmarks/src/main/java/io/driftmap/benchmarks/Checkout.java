package io.driftmap.benchmarks;

import java.nio.file.Path;
import java.util.Objects;

/** The checkout whose launcher started this. */
public final class Checkout {
  public static final Path ROOT =
      Path.of(Objects.requireNonNullElse(System.getenv("DRIFTMAP_ROOT"), "."));

  private Checkout() {}
}
