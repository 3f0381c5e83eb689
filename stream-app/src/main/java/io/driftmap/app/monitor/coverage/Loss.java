package io.driftmap.app.monitor.coverage;

import java.util.List;

/**
 * Sensors fell silent together.
 *
 * @param onsetMs when the first missing reading was due
 * @param intervalMs the longest of their intervals, within which their onsets cannot be told apart
 * @param amidChurn whether sensors ordinarily leave this fleet, so that some of these may have
 */
record Loss(List<String> sensors, long onsetMs, long intervalMs, boolean amidChurn) {}
