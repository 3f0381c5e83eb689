package io.driftmap.schemas;

/** Whether a term has one coefficient for the whole network, or a field of them. */
public enum Scope implements Labelled {
  GLOBAL,
  LOCAL,
  /** No decision has been announced yet. */
  UNKNOWN
}
