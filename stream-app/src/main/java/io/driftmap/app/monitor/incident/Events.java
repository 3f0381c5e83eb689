package io.driftmap.app.monitor.incident;

import static io.driftmap.app.monitor.text.Figures.NORMAL_97_5;
import static io.driftmap.app.monitor.text.Figures.rounded;

import io.driftmap.app.config.Labels;
import io.driftmap.app.monitor.baseline.History;
import io.driftmap.app.monitor.baseline.Scaling;
import io.driftmap.app.monitor.detect.Finding;
import io.driftmap.app.monitor.detect.Finding.Fault;
import io.driftmap.app.monitor.detect.Finding.Shift;
import io.driftmap.app.monitor.detect.Finding.Spread;
import io.driftmap.app.monitor.features.Encoder;
import io.driftmap.app.monitor.text.Figures;
import io.driftmap.schemas.CoefficientChanged;
import io.driftmap.schemas.CoefficientChanged.Interval;
import io.driftmap.schemas.CoefficientChanged.Pace;
import io.driftmap.schemas.EventData;
import io.driftmap.schemas.IncidentChanged;
import io.driftmap.schemas.SensorChanged;
import io.driftmap.schemas.SpreadChanged;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;

/** Makes events of findings and incidents. */
public final class Events {

  private final Wording words;

  /** For a model with this response, under this encoder. */
  public Events(String response, Encoder encoder, Labels labels) {
    this.words = new Wording(response, encoder, labels);
  }

  /** A shift's or a spread's. */
  EventData of(String incident, Finding finding, Change change, History history) {
    Area area = Area.of(history.graph(), change.sensors());
    Instant onset = Instant.ofEpochMilli(change.onsetMs());
    return finding instanceof Spread spread
        ? spread(incident, spread.before(), spread.before() * spread.ratio(), area, onset, history)
        : shift(incident, (Shift) finding, area, onset, history, "");
  }

  /** That a change was undone. Its sensors are {@code expected} to read this now, without it. */
  EventData undone(
      String incident,
      IncidentComponent component,
      List<Integer> sensors,
      double expected,
      long sinceMs,
      History history) {
    Area area = Area.of(history.graph(), sensors);
    Instant onset = Instant.ofEpochMilli(sinceMs);
    IncidentComponent.Report report = component.report;
    if (component.kind == Change.Kind.SPREAD) {
      return spread(
          incident,
          report.before() * StrictMath.exp(component.shownEffect),
          report.before(),
          area,
          onset,
          history);
    }
    double unit = history.unitEffect(component.term);
    double size =
        component.sign()
            * Math.max(
                Math.abs(component.reportedEffect) / 2, component.sign() * component.shownEffect)
            * unit;
    Shift back =
        new Shift(
            component.term,
            component.members(history.graph()),
            report.quantile(),
            report.quantiles(),
            component.kind == Change.Kind.TAIL,
            base(component, expected) + size,
            -size,
            component.recovery.error() * unit,
            0,
            0,
            false,
            report.variances());
    return shift(incident, back, area, onset, history, " It is as expected again.");
  }

  /** An incident's, which for its end gives the time since which that has held. */
  IncidentChanged of(
      Incident incident,
      IncidentChanged.State state,
      List<Integer> sensors,
      double expected,
      long sinceMs,
      History history) {
    IncidentComponent lead = incident.lead();
    Area area = Area.of(history.graph(), sensors);
    boolean spread = lead.kind == Change.Kind.SPREAD;
    boolean ended = state == IncidentChanged.State.ENDED;
    double base = base(lead, expected);
    double before = words.value(lead.term, base, history.scaling());
    double after =
        words.value(
            lead.term, base + lead.effect * history.unitEffect(lead.term), history.scaling());
    double ratio = StrictMath.exp(lead.effect);
    String what =
        ended
            ? words.response
                + (lead.recovery.confirmed()
                    ? " is as expected again "
                    : " has not kept to the change ")
            : spread
                ? "the "
                    + words.scatter()
                    + " is "
                    + Figures.text(ratio)
                    + " times what was expected, "
                : words.standing(lead.term, before, after) + ", ";
    String verb =
        switch (state) {
          case OPENED -> "opened";
          case UPDATED -> "has changed";
          case ENDED -> "ended";
          case ACCEPTED -> "is accepted as the new normal";
        };
    return new IncidentChanged(
        incident.id,
        state,
        incident.spread ? IncidentChanged.Kind.SPREAD : IncidentChanged.Kind.COEFFICIENT,
        Instant.ofEpochMilli(incident.onsetMs),
        area.extent(),
        area.count(),
        area.ids(),
        area.outline(),
        spread ? null : words.term(lead.term),
        spread ? rounded(ended ? 1 : ratio) : rounded(ended ? 0 : after - before),
        "Incident %s %s: %s%s, since %s."
            .formatted(incident.id, verb, what, area.phrase(), Instant.ofEpochMilli(sinceMs)));
  }

  SensorChanged of(Fault fault, History history) {
    String sensor = history.graph().id(fault.sensor());
    String source = words.column(fault.variable());
    String column = words.name(source);
    double observed = history.latest().residuals().observed()[fault.sensor()];
    String what =
        switch (fault.kind()) {
          case STUCK -> "it repeats one value of " + column + " while its neighbours' values move";
          case FLAT ->
              "its " + column + " is stuck near one value while its neighbours' values move";
          case SPIKING -> "its " + column + " keeps jumping far from what its neighbours show";
          case DRIFTING ->
              "its %s has moved %s what its neighbours show"
                  .formatted(
                      column,
                      words.offset(fault.variable(), observed, fault.offset(), history.scaling()));
          case RECOVERED -> "it agrees with its neighbours";
          case ACCEPTED -> "it has differed for so long that its present level is taken as its own";
        };
    boolean normal = fault.kind() == Fault.Kind.RECOVERED || fault.kind() == Fault.Kind.ACCEPTED;
    Fault.Kind reason = fault.kind() == Fault.Kind.FLAT ? Fault.Kind.STUCK : fault.kind();
    return new SensorChanged(
        sensor,
        normal ? SensorChanged.State.NORMAL : SensorChanged.State.SUSPECT,
        reason.name().toLowerCase(Locale.ROOT),
        "Sensor %s is %s: %s."
            .formatted(sensor, normal ? "used again" : "suspect, and left out", what),
        source);
  }

  private CoefficientChanged shift(
      String incident, Shift shift, Area area, Instant onset, History history, String more) {
    Scaling scaling = history.scaling();
    int term = shift.term();
    DoubleUnaryOperator value = change -> words.value(term, shift.before() + change, scaling);
    double before = value.applyAsDouble(0);
    double after = value.applyAsDouble(shift.size());
    double margin = NORMAL_97_5 * shift.error();
    String summary =
        words.movement(term, before, after, shift.gradual())
            + (" " + Figures.atQuantiles(shift.quantiles()) + ", " + area.phrase())
            + (", since " + (shift.gradual() ? "about " : "") + onset + ".")
            + (shift.lift() == 0 ? "" : words.lift(scaling.coefficient(0, shift.lift())))
            + more;
    return new CoefficientChanged(
        words.term(term),
        shift.quantile(),
        rounded(before),
        rounded(after),
        new Interval(
            rounded(value.applyAsDouble(shift.size() - margin)),
            rounded(value.applyAsDouble(shift.size() + margin))),
        rounded(shift.size() / history.unitEffect(term)),
        shift.quantiles(),
        onset,
        shift.gradual() ? Pace.GRADUAL : Pace.ABRUPT,
        area.extent(),
        area.count(),
        area.regionIds(),
        area.outline(),
        summary,
        incident);
  }

  private SpreadChanged spread(
      String incident, double from, double to, Area area, Instant onset, History history) {
    double before = history.scaling().coefficient(0, from);
    double after = history.scaling().coefficient(0, to);
    return new SpreadChanged(
        incident,
        rounded(before),
        rounded(after),
        onset,
        area.extent(),
        area.count(),
        area.regionIds(),
        area.outline(),
        "The %s %s from %s to %s%s, %s, since %s."
            .formatted(
                words.scatter(),
                after > before ? "grew" : "shrank",
                Figures.text(before),
                Figures.text(after),
                words.scatterUnit(),
                area.phrase(),
                onset));
  }

  /** A change's coefficient without it: for the median's level, what is expected now. */
  private static double base(IncidentComponent component, double expected) {
    boolean level = component.kind == Change.Kind.SHIFT && component.term == 0;
    return level && !Double.isNaN(expected) ? expected : component.report.before();
  }
}
