package io.driftmap.app.config;

import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * The detector's tuned constants. They are no settings: each was chosen once for all networks, on
 * the study's development panels and simulations, and {@code study alerts --vary} halves and
 * doubles each. Standard deviations are those of the value concerned, as the network has shown
 * them.
 *
 * @param halfLifeDays of a reading's weight in the reference
 * @param seasonDays the history that a yearly cycle needs, since until then it could follow
 *     anything
 * @param lagSteps how old a step is when the reference learns it
 * @param noiseSteps the memory of the noise's size, persistence and coupling
 * @param noveltySteps for how long the error of a coefficient that is yet to be learned persists
 * @param minSignature the least share of a lasting step that whitening in time leaves
 * @param minWeight the least weight of a level's later steps beside its first
 * @param minRidge the least share of a region's inside that whitening in space leaves
 * @param maxPrecision no sensor counts as more than this many times as precise as the typical one
 * @param bound on an innovation, in standard deviations
 * @param volatilityWeight the share of a sensor's recent excess variance that discounts it
 * @param reachDays the longest duration that is tested
 * @param overlap how many times the discs of each size cover the network
 * @param calibrationSteps the memory of a test's variance and tails
 * @param priorValues a duration's variance starts from the next shorter's, worth this many values
 * @param maxMixing the most variance of a test's log variance, which makes its tails heavy
 * @param maxTailScale the most by which the network's maxima stretch the threshold
 * @param networkShare with the next two: the false pages allowed to the level's tests of the whole
 *     network, of regions and of single sensors, for each one that is promised
 * @param slopeShare with the next: those allowed to slopes, and to spread and tails, for each one
 *     allowed to the level
 * @param noticeFactor how many times as often a notice may be false
 * @param effectWeight with the next: the power of an effect over the usual one that is its prior
 *     weight. It helps a large change to any alert, and keeps a small one from a page
 * @param misfitShare the share of a known change's effect that an alarm at its sensors may owe to
 *     it
 * @param weatherEffect the effect that noise of twice the usual width gives a region's level
 * @param borderCost the log prior odds against each edge on a region's border
 * @param movePrice those against each sensor by which a border departs from a scanned region
 * @param fringeZ standard errors at which sensors next to a young change of slope are added to it
 * @param rivalDeviance by which a term must fit better than any other, in a change's first steps
 * @param relapseZ standard deviations by which a reading must fall short of a known change for the
 *     change not to be subtracted whole
 * @param endOdds the log odds that a change has passed, at which it ends
 * @param pageEffect the least effect of a page, as a multiple of {@code minEffect}
 * @param spikeZ standard deviations from its neighbours at which a reading is a spike
 * @param rules the special rules that are in force
 */
public record Tuning(
    double halfLifeDays,
    double seasonDays,
    double lagSteps,
    double noiseSteps,
    double noveltySteps,
    double minSignature,
    double minWeight,
    double minRidge,
    double maxPrecision,
    double bound,
    double volatilityWeight,
    double reachDays,
    double overlap,
    double calibrationSteps,
    double priorValues,
    double maxMixing,
    double maxTailScale,
    double networkShare,
    double regionShare,
    double sensorShare,
    double slopeShare,
    double scaleShare,
    double noticeFactor,
    double effectWeight,
    double usualEffect,
    double misfitShare,
    double weatherEffect,
    double borderCost,
    double movePrice,
    double fringeZ,
    double rivalDeviance,
    double relapseZ,
    double endOdds,
    double pageEffect,
    double spikeZ,
    Set<Rule> rules) {

  public static final Tuning DEFAULT =
      of(
          Map.ofEntries(
              Map.entry("halfLifeDays", 730.0),
              Map.entry("seasonDays", 120.0),
              Map.entry("lagSteps", 8.0),
              Map.entry("noiseSteps", 500.0),
              Map.entry("noveltySteps", 32.0),
              Map.entry("minSignature", 0.05),
              Map.entry("minWeight", 0.3),
              Map.entry("minRidge", 0.05),
              Map.entry("maxPrecision", 9.0),
              Map.entry("bound", 3.5),
              Map.entry("volatilityWeight", 0.5),
              Map.entry("reachDays", 60.0),
              Map.entry("overlap", 32.0),
              Map.entry("calibrationSteps", 1500.0),
              Map.entry("priorValues", 12.0),
              Map.entry("maxMixing", 0.2),
              Map.entry("maxTailScale", 1.1),
              Map.entry("networkShare", 0.25),
              Map.entry("regionShare", 0.07),
              Map.entry("sensorShare", 0.3),
              Map.entry("slopeShare", 0.2),
              Map.entry("scaleShare", 0.1),
              Map.entry("noticeFactor", 6.0),
              Map.entry("effectWeight", 2.5),
              Map.entry("usualEffect", 1.5),
              Map.entry("misfitShare", 0.5),
              Map.entry("weatherEffect", 2.0),
              Map.entry("borderCost", 0.25),
              Map.entry("movePrice", 3.0),
              Map.entry("fringeZ", 4.5),
              Map.entry("rivalDeviance", 5.0),
              Map.entry("relapseZ", 3.0),
              Map.entry("endOdds", 7.0),
              Map.entry("pageEffect", 1.6),
              Map.entry("spikeZ", 6.0)),
          Set.of(Rule.values()));

  /** Each constant by its name, in order. */
  public Map<String, Double> values() {
    Map<String, Double> values = new LinkedHashMap<>();
    try {
      for (RecordComponent constant : Tuning.class.getRecordComponents()) {
        if (constant.getAccessor().invoke(this) instanceof Double value) {
          values.put(constant.getName(), value);
        }
      }
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("a record's accessor failed", e);
    }
    return values;
  }

  /** The same but for one constant. */
  public Tuning with(String name, double value) {
    Map<String, Double> values = values();
    if (values.put(name, value) == null) {
      throw new IllegalArgumentException("no tuned constant is called " + name);
    }
    return of(values, rules);
  }

  /** The same but for one rule. */
  public Tuning without(Rule rule) {
    return of(values(), Set.of(rules.stream().filter(one -> one != rule).toArray(Rule[]::new)));
  }

  public boolean uses(Rule rule) {
    return rules.contains(rule);
  }

  private static Tuning of(Map<String, Double> values, Set<Rule> rules) {
    RecordComponent[] constants = Tuning.class.getRecordComponents();
    try {
      return Tuning.class
          .getConstructor(
              Arrays.stream(constants).map(RecordComponent::getType).toArray(Class<?>[]::new))
          .newInstance(
              Arrays.stream(constants)
                  .map(one -> one.getType() == Set.class ? rules : values.get(one.getName()))
                  .toArray());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("a record's constructor failed", e);
    }
  }
}
