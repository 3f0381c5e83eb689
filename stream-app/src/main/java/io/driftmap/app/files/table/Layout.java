package io.driftmap.app.files.table;

import io.driftmap.app.config.FileFormat.Separator;
import java.util.List;
import java.util.Map;

/**
 * Where a delimited file's rows are. Lines count from 1.
 *
 * @param dataLine the first line after the header and any rows of units
 * @param titles the names and values that stand in pairs above the header
 */
record Layout(
    Separator separator,
    int headerLine,
    int dataLine,
    List<String> names,
    Map<String, String> titles) {}
