package io.driftmap.schemas;

/**
 * What an event reports. Later releases add kinds, so code that tells them apart needs a default
 * case.
 */
public sealed interface EventData
    permits CoefficientChanged,
        SelectionChanged,
        StatusChanged,
        SensorChanged,
        SpreadChanged,
        CoverageChanged,
        ThresholdChanged,
        IncidentChanged,
        CommandApplied,
        CommandRefused,
        ZonesChanged,
        RelevanceChanged,
        SpilloverChanged,
        CurveChanged,
        UnknownEventData {

  /** The CloudEvents type of an event with this data. */
  String type();

  /** What happened, as a sentence. */
  String summary();
}
