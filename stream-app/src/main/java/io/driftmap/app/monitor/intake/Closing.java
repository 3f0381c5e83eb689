package io.driftmap.app.monitor.intake;

import io.driftmap.app.monitor.intake.reading.Reading;
import io.driftmap.app.monitor.intake.window.Window;
import io.driftmap.app.monitor.output.Refusal;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A hop's window, and what became of the readings that entered at it.
 *
 * @param window makes it, on any thread
 * @param excess the limit that the window went beyond, if any; it is then not fitted
 * @param late those of the accepted readings whose own hop had closed
 * @param used how many of the accepted readings replaced no other
 * @param refused the places of those that had values and were not accepted, in their order of
 *     arrival
 */
public record Closing(
    Supplier<Window> window,
    @Nullable String excess,
    List<Reading> late,
    int used,
    int replaced,
    List<Refusal> refusals,
    BitSet refused) {}
