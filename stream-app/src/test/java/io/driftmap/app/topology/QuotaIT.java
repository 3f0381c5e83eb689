package io.driftmap.app.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftmap.app.testing.CommandRun;
import io.driftmap.app.testing.Eventually;
import io.driftmap.app.testing.Feed;
import io.driftmap.app.testing.Recording;
import io.driftmap.app.topology.client.NetworkList;
import io.driftmap.app.topology.client.NetworkSummary;
import io.driftmap.schemas.Fit;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.Rejection;
import java.util.Collections;
import java.util.List;
import org.apache.kafka.common.quota.ClientQuotaAlteration;
import org.apache.kafka.common.quota.ClientQuotaEntity;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A broker that throttles the monitor's producer, as a managed cluster does. */
class QuotaIT extends LiveMonitorFixture {
  @Test
  void aNetworkWhoseStateIsManyTransactionsLargeKeepsUp() throws Exception {
    start("", 200_000, Feed.of("n", 1000, 0, 26));

    Eventually.holds(() -> assertThat(outputs.fits()).last().returns(Feed.hour(24), Fit::time));
    assertThat(outputs.fits())
        .isEqualTo(Recording.live(cluster.config(), Feed.of("n", 1000, 0, 26)).fits);
    assertThat(metrics.counter("driftmap.commits.failed").count()).isZero();
  }

  @Test
  @Tag("long")
  void soDoesOneOfFiveThousandSensors() throws Exception {
    start("", 200_000, Feed.of("n", 5000, 0, 26));

    Eventually.holds(() -> assertThat(outputs.fits()).last().returns(Feed.hour(24), Fit::time));
    assertThat(metrics.counter("driftmap.commits.failed").count()).isZero();
  }

  @Test
  @Tag("long")
  void aHopsRejectionsTakeAsManyTransactionsAsTheyNeed() throws Exception {
    List<Observation> readings = Feed.of("n", 40_000, 0, 3);
    connect(Feed.YAML + "limits: {sensors: 20}\n");
    Recording expected = Recording.live(cluster.config(), readings);
    start(200_000, readings);

    Eventually.holds(() -> assertThat(outputs.rejections()).hasSameSizeAs(expected.refusals));
    assertThat(outputs.rejections())
        .hasSizeGreaterThan(39_000)
        .extracting(Rejection::origin)
        .doesNotHaveDuplicates();
    assertThat(metrics.counter("driftmap.commits.failed").count()).isZero();
  }

  @Test
  @Tag("long")
  void soDoThoseOfAReset() throws Exception {
    start("", 1e9, Feed.of("n", 40_000, 0, 1));
    Eventually.holds(
        () ->
            assertThat(NetworkList.of(cluster, ""))
                .singleElement()
                .returns(40_000, NetworkSummary::sensors));
    throttle(200_000);

    CommandRun.run("networks", "reset", "n", "-c", configFile(), "--bootstrap", broker.address())
        .expecting(0);
    publish(Feed.of("n", 12, 1, 6));

    Eventually.holds(() -> assertThat(outputs.rejections()).hasSize(40_000));
    assertThat(outputs.rejections()).extracting(Rejection::origin).doesNotHaveDuplicates();
    Eventually.holds(() -> assertThat(outputs.fits()).last().returns(Feed.hour(4), Fit::time));
    assertThat(metrics.counter("driftmap.commits.failed").count()).isZero();
  }

  @Test
  @Tag("long")
  void commitsThatKeepFailingAreCountedAndMakeItUnready() throws Exception {
    MonitorApp app = start(", transaction.timeout.ms: 1000", 3000, Feed.of("n", 1000, 0, 5));

    Eventually.holds(
        () -> assertThat(metrics.counter("driftmap.commits.failed").count()).isGreaterThan(1));
    assertThat(app.isReady()).isFalse();

    throttle(1e9);
    Eventually.holds(() -> assertThat(outputs.fits()).last().returns(Feed.hour(3), Fit::time));
    Eventually.holds(() -> assertThat(app.isReady()).isTrue());
  }

  private MonitorApp start(String properties, double bytesASecond, List<Observation> readings)
      throws Exception {
    connect(Feed.YAML + "kafka: {properties: {commit.interval.ms: 100" + properties + "}}\n");
    return start(bytesASecond, readings);
  }

  private MonitorApp start(double bytesASecond, List<Observation> readings) throws Exception {
    throttle(1e9);
    publish(readings);
    throttle(bytesASecond);
    MonitorApp app = MonitorApp.start(cluster, directory, metrics);
    opened.push(app);
    return app;
  }

  private void throttle(double bytesASecond) throws Exception {
    ClientQuotaEntity everyClient =
        new ClientQuotaEntity(Collections.singletonMap(ClientQuotaEntity.CLIENT_ID, null));
    cluster
        .admin()
        .alterClientQuotas(
            List.of(
                new ClientQuotaAlteration(
                    everyClient,
                    List.of(new ClientQuotaAlteration.Op("producer_byte_rate", bytesASecond)))))
        .all()
        .get();
  }
}
