package io.driftmap.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.cloudevents.CloudEvent;
import io.cloudevents.jackson.JsonFormat;
import io.driftmap.schemas.CoefficientChanged.Extent;
import io.driftmap.schemas.CoefficientChanged.Interval;
import io.driftmap.schemas.CoefficientChanged.Outline;
import io.driftmap.schemas.CoefficientChanged.Pace;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class EventCodecTest {
  private static final Instant TIME = Instant.parse("2014-01-19T06:00:00Z");
  private static final Schema SCHEMA =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
          .getSchema(Event.class.getResourceAsStream("event.schema.json"));

  static Stream<Event> events() {
    List<List<Double>> ring =
        List.of(List.of(0.0, 0.0), List.of(1.0, 0.0), List.of(0.0, 1.0), List.of(0.0, 0.0));
    Outline outline = new Outline("MultiPolygon", List.of(List.of(ring)));
    List<String> two = List.of("a", "b");
    return Stream.of(
            new SpreadChanged("i1", 1, 3, TIME, Extent.REGION, 2, two, outline, "It grew."),
            new SpreadChanged("i1", 3, 1, TIME, Extent.NETWORK, 9, null, null, "It shrank."),
            new CoverageChanged(
                "i2", CoverageChanged.State.LOST, TIME, Extent.REGION, 2, two, null, "Silent."),
            new IncidentChanged(
                "i3",
                IncidentChanged.State.OPENED,
                IncidentChanged.Kind.COEFFICIENT,
                TIME,
                Extent.REGION,
                2,
                two,
                outline,
                "temp",
                -1.3,
                "Opened."),
            new SensorChanged("s1", SensorChanged.State.SUSPECT, "stuck", "It is stuck.", "temp"),
            shift(Extent.NETWORK, null, null),
            shift(Extent.REGION, List.of("007", "\"<b>"), outline),
            new SelectionChanged(
                "temp", 0.5, List.of(0.5), Scope.UNKNOWN, Scope.LOCAL, 7.5, 0.4, "It varies."),
            new StatusChanged(StatusChanged.State.STARVED, "no readings", "It is starved."),
            new SensorChanged("s1", SensorChanged.State.SUSPECT, "stuck", "s1 is stuck."))
        .map(data -> Event.of("driftmap", "Côtes-d'Armor\n", TIME, data));
  }

  private static EventData shift(Extent extent, List<String> sensors, Outline outline) {
    return new CoefficientChanged(
        "temp",
        0.5,
        -2.1,
        -3.4,
        new Interval(-3.7, -3.1),
        -0.9,
        List.of(0.5),
        TIME.minusSeconds(3600),
        Pace.ABRUPT,
        extent,
        2,
        sensors,
        outline,
        "It fell.");
  }

  @ParameterizedTest
  @MethodSource("events")
  void roundTripsAndMatchesItsSchema(Event event) {
    byte[] json = EventCodec.encode(event);

    assertThat(EventCodec.decode(json)).isEqualTo(event);
    assertThat(SCHEMA.validate(new String(json, UTF_8), InputFormat.JSON)).isEmpty();
    assertThat(new String(json, UTF_8)).doesNotContain("\n", "null");
  }

  @ParameterizedTest
  @MethodSource("events")
  void isACloudEvent(Event event) {
    CloudEvent read = new JsonFormat().deserialize(EventCodec.encode(event));

    assertThat(read.getId()).isEqualTo(event.id());
    assertThat(read.getType()).isEqualTo(event.type());
    assertThat(read.getSubject()).isEqualTo(event.subject());
    assertThat(read.getTime().toInstant()).isEqualTo(TIME);
    assertThat(new String(read.getData().toBytes(), UTF_8)).contains(event.summary());
  }

  @Test
  void schemaRefusesARegionWithoutItsSensors() {
    Event event = Event.of("driftmap", "n", TIME, shift(Extent.REGION, null, null));

    assertThat(SCHEMA.validate(new String(EventCodec.encode(event), UTF_8), InputFormat.JSON))
        .isNotEmpty();
  }

  @Test
  void schemaRefusesAnIncidentsEventWithoutItsId() {
    String json = new String(EventCodec.encode(events().findFirst().orElseThrow()), UTF_8);

    assertThat(SCHEMA.validate(json.replace("\"incident\":\"i1\",", ""), InputFormat.JSON))
        .isNotEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        """
        "type":"driftmap.sensor.changed","subject":"n","time":"2014-01-19T06:00:00Z",\
        "datacontenttype":"application/json","data":{"sensor":"s1","state":"suspect",\
        "reason":"stuck","summary":"Stuck."}}""",
        """
        "type":"driftmap.coefficient.changed","subject":"n","time":"2014-01-19T06:00:00Z",\
        "datacontenttype":"application/json","data":{"term":"temp","quantile":0.5,"before":-2.1,\
        "after":-3.4,"interval":{"lower":-3.7,"upper":-3.1},"effect":-0.9,"quantiles":[0.5],\
        "onset":"2014-01-19T05:00:00Z","pace":"abrupt","extent":"network","sensorCount":2,\
        "summary":"It fell."}}"""
      })
  void anEventOfTheFirstReleaseIsAPageAndKeepsItsId(String rest) {
    String json = "{\"specversion\":\"1.0\",\"id\":\"a\",\"source\":\"/driftmap/m\"," + rest;

    assertThat(EventCodec.encode(EventCodec.decode(json.getBytes(UTF_8))))
        .asString(UTF_8)
        .isEqualTo(json.replace(".\"}}", ".\",\"severity\":\"page\"}}"));
    assertThat(SCHEMA.validate(json, InputFormat.JSON)).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("events")
  void everyAlertKeepsItsSeverityAndIsAPageWithoutOne(Event event) {
    if (event.data() instanceof Alert alert) {
      String json = new String(EventCodec.encode(event), UTF_8);
      String field = ",\"severity\":\"page\"";
      String notice = json.replace(field, field.replace("page", "notice"));

      assertThat(alert.severity()).isEqualTo(Severity.PAGE);
      assertThat(EventCodec.decode(json.replace(field, "").getBytes(UTF_8))).isEqualTo(event);
      assertThat(((Alert) EventCodec.decode(notice.getBytes(UTF_8)).data()).severity())
          .isEqualTo(Severity.NOTICE);
      assertThat(SCHEMA.validate(notice, InputFormat.JSON)).isEmpty();
      assertThat(SCHEMA.validate(notice.replace("notice", "loud"), InputFormat.JSON)).isNotEmpty();
    }
  }

  @Test
  void idFollowsTheContentAlone() {
    assertThat(events().map(Event::id))
        .doesNotHaveDuplicates()
        .containsExactlyElementsOf(events().map(Event::id).toList());
  }

  @Test
  void keepsAKindThatItDoesNotKnow() {
    String json =
        "{\"specversion\":\"1.0\",\"id\":\"a\",\"source\":\"/driftmap/m\","
            + "\"type\":\"driftmap.tides.changed\",\"subject\":\"n\","
            + "\"time\":\"2014-01-19T06:00:00Z\",\"datacontenttype\":\"application/json\","
            + "\"data\":{\"height\":3,\"summary\":\"High water.\"}}";

    Event event = EventCodec.decode(json.getBytes(UTF_8));

    assertThat(event.summary()).isEqualTo("High water.");
    assertThat(new String(EventCodec.encode(event), UTF_8)).isEqualTo(json);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "[]", "{", "{\"id\":1}", "null"})
  void refusesOtherBytes(String json) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> EventCodec.decode(json.getBytes(UTF_8)))
        .withMessageStartingWith("not a driftmap event");
  }
}
