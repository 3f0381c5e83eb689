package io.driftmap.app.config;

import java.util.List;
import java.util.Optional;

/** The settings that hold for every network and response of a monitor. */
record Shared(
    String name,
    Columns columns,
    FileFormat file,
    Optional<StationFile> stations,
    Optional<RecordShape> records,
    AvroSettings avro,
    MqttSettings mqtt,
    Values values,
    Labels labels,
    Mutes mutes,
    Limits limits,
    KafkaSettings kafka,
    DashboardSettings dashboard,
    NotifySettings notifications) {
  /** With the defaults first among the schemes. */
  static Shared read(Section root, FileFormat file, List<Scheme> schemes) {
    String name = root.text("name").orElse("driftmap");
    root.check("name", name.matches("[A-Za-z0-9][\\w.-]{0,99}"), KafkaSettings.NAME_RULE);
    List<Model> models =
        schemes.stream()
            .flatMap(scheme -> scheme.responses().stream())
            .map(Scheme.Response::model)
            .toList();
    List<String> read =
        models.stream().flatMap(model -> model.columns().stream()).distinct().toList();
    Columns columns = Columns.read(root.section("columns"));
    Optional<StationFile> stations =
        root.has("stations")
            ? Optional.of(StationFile.read(root.section("stations"), columns))
            : Optional.empty();
    MqttSettings mqtt = new MqttSettings(root.section("mqtt"), name);
    Values values = new Values(root.section("values"), models, read);
    return new Shared(
        name,
        columns,
        file,
        stations,
        root.has("records")
            ? Optional.of(
                RecordShape.read(
                    root.section("records"),
                    models,
                    values,
                    stations.isPresent(),
                    mqtt.levels().keySet()))
            : Optional.empty(),
        new AvroSettings(root.section("avro")),
        mqtt,
        values,
        Labels.read(root.section("labels"), read),
        Mutes.read(root, schemes.get(0).calendar().timeZone()),
        Limits.read(root.section("limits")),
        KafkaSettings.read(root.section("kafka"), name),
        DashboardSettings.read(root.section("dashboard")),
        NotifySettings.read(root.section("notify")));
  }
}
