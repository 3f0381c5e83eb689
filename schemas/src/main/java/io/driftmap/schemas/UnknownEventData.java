package io.driftmap.schemas;

/**
 * The data of a kind of event that is newer than this library.
 *
 * @param json the event's whole {@code data} object
 */
public record UnknownEventData(String type, String summary, String json) implements EventData {}
