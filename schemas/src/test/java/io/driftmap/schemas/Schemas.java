package io.driftmap.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;

final class Schemas {
  private Schemas() {}

  static void assertValid(String schema, byte[] json) {
    assertThat(
            SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(Event.class.getResourceAsStream(schema + ".schema.json"))
                .validate(new String(json, UTF_8), InputFormat.JSON))
        .isEmpty();
  }
}
