package io.driftmap.app.monitor.state;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that is stored of one response. A component that has learned nothing yet is null.
 *
 * @param analyses by name
 */
public record Snapshot(
    Component status,
    @Nullable Component features,
    @Nullable Component fit,
    @Nullable Component detection,
    Map<String, Component> analyses) {}
