package io.driftmap.app.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.driftmap.app.broker.EmbeddedBroker;
import io.driftmap.app.config.Config;
import io.driftmap.app.config.InputException;
import io.driftmap.app.testing.Eventually;
import io.driftmap.app.testing.Feed;
import io.driftmap.app.testing.Outputs;
import io.driftmap.app.testing.Recording;
import io.driftmap.app.testing.TestCertificate;
import io.driftmap.app.topology.MonitorApp;
import io.driftmap.app.topology.client.CommandClient;
import io.driftmap.schemas.OperatorCommand;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker with SASL over TLS, and a user who may not create topics. */
class SecureClusterIT {
  private static final String PLAIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required";

  @TempDir static Path directory;
  private static EmbeddedBroker broker;

  @BeforeAll
  static void startBroker() throws Exception {
    TestCertificate.writeIn(directory);
    broker =
        EmbeddedBroker.start(
            directory,
            0,
            Map.of(
                "listener.security.protocol.map",
                "CLIENT:SASL_SSL,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms",
                "PLAIN",
                "sasl.mechanism.inter.broker.protocol",
                "PLAIN",
                "listener.name.client.plain.sasl.jaas.config",
                PLAIN
                    + " username=admin password=\"admin-pw\" user_admin=\"admin-pw\" user_app=\"app-pw\";",
                "ssl.keystore.location",
                keys(),
                "ssl.keystore.password",
                TestCertificate.PASSWORD,
                "ssl.truststore.location",
                keys(),
                "ssl.truststore.password",
                TestCertificate.PASSWORD,
                "authorizer.class.name",
                "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "super.users",
                "User:admin;User:ANONYMOUS"));
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @Test
  void aUserWithTheDocumentedRightsRunsOnTopicsThatOthersCreated() throws Exception {
    try (Cluster admin = connect("admin", "admin-pw");
        Cluster app = connect("app", "app-pw")) {
      List<AclBinding> rights =
          List.of(
              allow(ResourceType.TOPIC, AclOperation.READ),
              allow(ResourceType.TOPIC, AclOperation.WRITE),
              allow(ResourceType.TOPIC, AclOperation.DELETE),
              allow(ResourceType.GROUP, AclOperation.READ),
              allow(ResourceType.TRANSACTIONAL_ID, AclOperation.WRITE));
      admin.admin().createAcls(rights).all().get();
      Eventually.holds(
          () ->
              assertThat(admin.admin().describeAcls(AclBindingFilter.ANY).values().get())
                  .hasSameSizeAs(rights));
      assertThatExceptionOfType(InputException.class)
          .isThrownBy(() -> start(app))
          .withMessageContainingAll(
              "driftmap-settings is missing and cannot be created", "retention.ms=-1");

      for (String topic :
          List.of(
              ".observations",
              ".events",
              ".fits",
              ".rejected",
              "-settings",
              "-networks-repartition",
              "-monitors-changelog")) {
        admin.ensure(admin.topic("driftmap" + topic, topic.equals("-settings") ? 1 : 2, Map.of()));
      }
      try (MonitorApp monitor = start(app);
          Publisher publisher = Publisher.open(app)) {
        Feed.of("n", 24, 0, 20).forEach(publisher);

        new Outputs(app).awaitExactly(Recording.live(app.config(), Feed.of("n", 24, 0, 20)));
        Eventually.holds(() -> assertThat(monitor.isReady()).isTrue());
        // Nobody created the commands topic.
        assertThat(monitor.takesCommands()).isFalse();
        assertThatExceptionOfType(InputException.class)
            .isThrownBy(
                () ->
                    new CommandClient(app, "")
                        .send(
                            new OperatorCommand(
                                "n",
                                OperatorCommand.Action.RESET,
                                null,
                                null,
                                null,
                                null,
                                null,
                                null),
                            Duration.ZERO))
            .withMessageContainingAll("driftmap.commands", "retention.ms=-1");
      }
    }
  }

  @Test
  void aWrongOrMalformedPasswordIsNeverShown() {
    for (String password : List.of("hunter2", "a\" hunter2 \"")) {
      assertThatExceptionOfType(InputException.class)
          .isThrownBy(() -> connect("app", password))
          .withMessageContaining("kafka.properties")
          .withMessageNotContaining("hunter2")
          .withNoCause();
    }
  }

  private static MonitorApp start(Cluster cluster) {
    return MonitorApp.start(cluster, directory.resolve("state"), new SimpleMeterRegistry());
  }

  private static Cluster connect(String user, String password) {
    String yaml =
        Feed.YAML
            + """
            kafka:
              properties:
                security.protocol: SASL_SSL
                sasl.mechanism: PLAIN
                sasl.jaas.config: %s username="%s" password="${PASSWORD}";
                ssl.truststore.location: %s
                ssl.truststore.password: ${TRUST}
            """
                .formatted(PLAIN, user, keys());
    return Cluster.connect(
        Config.parse(yaml, "secure.yaml"),
        broker.address(),
        Map.of("PASSWORD", password, "TRUST", TestCertificate.PASSWORD)::get);
  }

  private static AclBinding allow(ResourceType resource, AclOperation operation) {
    return new AclBinding(
        new ResourcePattern(resource, "driftmap", PatternType.PREFIXED),
        new AccessControlEntry("User:app", "*", operation, AclPermissionType.ALLOW));
  }

  private static String keys() {
    return directory.resolve("own.p12").toString();
  }
}
