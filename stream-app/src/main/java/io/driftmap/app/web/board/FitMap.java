package io.driftmap.app.web.board;

import static io.driftmap.app.monitor.text.Figures.NORMAL_97_5;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftmap.schemas.Fit;
import io.driftmap.schemas.Scope;
import io.driftmap.solver.field.FieldModel;
import io.driftmap.solver.quantile.OrderStatistics;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One fit as a map. Successive frames share their list of sensors while it stays the same. */
final class FitMap {

  /**
   * A term at one time. The level is in the response's own unit, whatever scale it was fitted on.
   *
   * @param lower with {@code upper}, the 95% interval of the value
   * @param low with {@code high}, what holds nine tenths of its field
   */
  record Point(
      String name,
      Scope scope,
      double value,
      double standardError,
      double lower,
      double upper,
      double low,
      double high) {}

  final List<Site> sites;
  private final List<Fit.Term> terms;
  private final Fit.@Nullable Transform transform;

  /** By term, then sensor; empty for a global term. */
  private final float[][] fields;

  FitMap(Fit fit, List<Site> earlier) {
    List<Site> own = fit.sensors().stream().map(s -> new Site(s.id(), s.location())).toList();
    sites = own.equals(earlier) ? earlier : own;
    terms = fit.terms();
    transform = fit.transform();
    fields = new float[terms.size()][0];
    for (int term = 0, local = 0; term < fields.length; term++) {
      if (terms.get(term).scope() == Scope.LOCAL) {
        fields[term] = new float[sites.size()];
        for (int at = 0; at < sites.size(); at++) {
          fields[term][at] =
              (float) shown(terms.get(term), fit.sensors().get(at).coefficients().get(local));
        }
        local++;
      }
    }
  }

  /** About how many numbers it holds, beyond what it shares with a frame of these sites. */
  long weight(List<Site> earlier) {
    long own = Arrays.stream(fields).mapToLong(field -> field.length).sum();
    return own + 10L * terms.size() + (sites.equals(earlier) ? 0 : 10L * sites.size());
  }

  List<Point> points() {
    return IntStream.range(0, fields.length).mapToObj(this::point).toList();
  }

  ObjectNode geoJson(Instant time) {
    ObjectNode root = header(time).put("type", "FeatureCollection");
    ArrayNode features = root.putArray("features");
    for (int at = 0; at < sites.size(); at++) {
      Site site = sites.get(at);
      ObjectNode feature = features.addObject().put("type", "Feature").put("id", site.id());
      ObjectNode geometry = feature.putObject("geometry").put("type", "Point");
      geometry.putArray("coordinates").add(site.location().x()).add(site.location().y());
      ObjectNode properties = feature.putObject("properties");
      for (int term = 0; term < fields.length; term++) {
        if (fields[term].length > 0) {
          properties.put(terms.get(term).name(), fields[term][at]);
        }
      }
    }
    return root;
  }

  /** Without the sensors, which a report lists once. */
  ObjectNode compact(Instant time) {
    ObjectNode root = header(time);
    for (int term = 0; term < fields.length; term++) {
      if (fields[term].length > 0) {
        ArrayNode values = root.withArray("terms").get(term).withArrayProperty("values");
        for (float value : fields[term]) {
          values.add(value);
        }
      }
    }
    return root;
  }

  private ObjectNode header(Instant time) {
    ObjectNode root = JsonNodeFactory.instance.objectNode().put("time", time.toString());
    root.put(
        "geographic",
        sites.stream().findFirst().filter(s -> s.location().geographic()).isPresent());
    ArrayNode list = root.putArray("terms");
    for (Fit.Term term : terms) {
      list.addObject()
          .put("name", term.name())
          .put("scope", term.scope().label())
          .put("value", Json.finite(shown(term, term.value())));
    }
    return root;
  }

  private Point point(int index) {
    Fit.Term term = terms.get(index);
    float[] field = fields[index];
    double[] values = IntStream.range(0, field.length).mapToDouble(at -> field[at]).toArray();
    double value = shown(term, term.value());
    double lower = shown(term, term.value() - NORMAL_97_5 * term.standardError());
    double upper = shown(term, term.value() + NORMAL_97_5 * term.standardError());
    return new Point(
        term.name(),
        term.scope(),
        value,
        isTransformed(term) ? (upper - lower) / (2 * NORMAL_97_5) : term.standardError(),
        lower,
        upper,
        field.length == 0 ? value : OrderStatistics.quantile(values, 0.05),
        field.length == 0 ? value : OrderStatistics.quantile(values, 0.95));
  }

  /** A quantile maps back to the response's unit. A slope has no one value there. */
  private double shown(Fit.Term term, double fitted) {
    return transform != null && isTransformed(term) ? transform.toResponse(fitted) : fitted;
  }

  private boolean isTransformed(Fit.Term term) {
    return transform != null && term.name().equals(FieldModel.INTERCEPT);
  }
}
