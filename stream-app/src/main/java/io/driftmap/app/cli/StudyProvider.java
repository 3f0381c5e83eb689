package io.driftmap.app.cli;

import java.util.List;

/** A {@link java.util.ServiceLoader} service that adds commands under {@code driftmap study}. */
public interface StudyProvider {
  /** New picocli commands. */
  List<Runnable> commands();
}
