package io.driftmap.app.topology.instance;

import io.driftmap.app.monitor.settings.Settings;
import io.driftmap.app.payload.PayloadReader;
import io.driftmap.app.topology.input.InputEnds;
import io.driftmap.app.topology.input.InputProgress;
import io.driftmap.app.topology.topics.SettingsRecord;
import java.util.Optional;
import java.util.concurrent.Executor;

/**
 * What the processors of one instance share.
 *
 * @param partitions of the repartition topic, each of which is a task that an instance takes
 * @param refits where hops are fitted, away from the stream threads and their transactions
 * @param token what a {@code Signature} is made with, unless it is empty
 * @param commandsId that of the commands topic, unless the monitor has to do without
 */
public record InstanceScope(
    Settings settings,
    PayloadReader payloads,
    int partitions,
    InputEnds ends,
    Executor refits,
    HeapBudget heap,
    InputProgress progress,
    Telemetry telemetry,
    SettingsRecord binding,
    String token,
    Optional<String> commandsId) {}
