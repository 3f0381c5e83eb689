package io.driftmap.app.monitor.coverage;

/**
 * One column whose absence is watched for, at sensors that report otherwise.
 *
 * @param name as people call it
 * @param term whether it only explains a response, which is then watched without it
 */
record ColumnFeed(String column, String name, boolean term) {}
