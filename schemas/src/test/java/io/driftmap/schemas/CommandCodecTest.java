package io.driftmap.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandCodecTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'network':'n','action':'accept','incident':'i','by':'night shift','note':'東 <b>'}",
        "{'network':'n','action':'silence','sensors':['a'],'until':'2024-01-02T00:00:00Z','time':'2024-01-01T00:00:00Z'}",
        "{'network':'n','action':'reset'}"
      })
  void aCommandMeetsItsSchemaAndComesBackWholeInItsAnswer(String text) throws Exception {
    OperatorCommand command = CommandCodec.decode(bytes(text));
    Event answer =
        Event.of(
            "m", "n", Instant.EPOCH, new CommandRefused(command.dated(Instant.EPOCH), "r", "s"));

    assertThat(CommandCodec.encode(command)).isEqualTo(bytes(text));
    Schemas.assertValid("command", bytes(text));
    Schemas.assertValid("event", EventCodec.encode(answer));
    assertThat(EventCodec.decode(EventCodec.encode(answer))).isEqualTo(answer);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      [] | one JSON object
      {'network':'n','action':'reset'} {} | one JSON object
      {'action':'reset'} | network is missing
      {'network':'n','action':'snooze'} | one of acknowledge
      {'network':'n','action':'accept'} | needs an incident
      {'network':'n','action':'recalibrated'} | needs a list
      {'network':'n','action':'silence','sensor':'a'} | no field "sensor"
      {'network':'n','action':'silence','sensors':[]} | at least one
      {'network':'n','action':'silence','incident':'i'} | takes no incident
      {'network':'n','action':'silence','until':'soon'} | ISO 8601
      {'network':'n','action':'reset','note':1} | must be text
      """)
  void whatIsNoCommandSaysWhy(String text, String why) {
    assertThatExceptionOfType(BadObservationException.class)
        .isThrownBy(() -> CommandCodec.decode(bytes(text)))
        .withMessageContaining(why);
  }

  private static byte[] bytes(String text) {
    return text.replace('\'', '"').getBytes(UTF_8);
  }
}
