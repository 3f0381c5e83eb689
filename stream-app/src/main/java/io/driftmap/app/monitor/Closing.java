package io.driftmap.app.monitor;

import io.driftmap.app.monitor.reading.Reading;
import io.driftmap.app.monitor.window.Window;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A hop's window, and what became of the readings that entered at it.
 *
 * @param rebuild makes the window again, from a tenth of the memory that it takes
 * @param excess the limit that the window went beyond, if any; it is then not fitted
 * @param late those of the accepted readings whose own hop had closed
 * @param used how many of the accepted readings replaced no other
 * @param dropped whether any that had values was not accepted
 */
record Closing(
    Window window,
    Supplier<Window> rebuild,
    @Nullable String excess,
    List<Reading> accepted,
    List<Reading> late,
    int used,
    List<Refusal> refusals,
    boolean dropped) {}
