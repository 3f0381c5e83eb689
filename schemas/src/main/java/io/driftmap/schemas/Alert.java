package io.driftmap.schemas;

/** The data of an event that has a severity. */
public interface Alert {
  /** A page, in an event of a release that wrote none. */
  Severity severity();
}
