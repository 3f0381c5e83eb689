package io.driftmap.simulator.paper;

import io.driftmap.simulator.noise.NoiseLaw;
import io.driftmap.simulator.noise.WeatherField;
import io.driftmap.solver.field.Readings;
import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.Place;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/**
 * The paper's coefficients, with terms and errors that move as weather does.
 *
 * @param shared the share of each variable's variance that is smooth in space
 * @param range the distance at which that part's correlation is 1/e, on the unit square
 * @param persistence each variable's correlation from one step to the next
 */
record WeatherPanel(int steps, double shared, double range, double persistence) {

  Readings draw(List<Place> places, NoiseLaw law, long seed) {
    UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(seed);
    int terms = PaperSimulation.TERMS.size();
    List<WeatherField> fields = new ArrayList<>();
    while (fields.size() <= terms) {
      WeatherField field = new WeatherField(places.size(), shared, range, persistence, random);
      for (int site = 0; site < places.size(); site++) {
        field.place(site, places.get(site).x(), places.get(site).y());
      }
      fields.add(field);
    }
    Readings.Builder builder = Readings.builder(Geometry.PLANE, PaperSimulation.TERMS);
    double[] values = new double[terms];
    for (int time = 0; time < steps; time++) {
      for (int site = 0; site < places.size(); site++) {
        Place place = places.get(site);
        for (int term = 0; term < terms; term++) {
          values[term] = fields.get(term).at(site);
        }
        double error = law.transform(fields.get(terms).at(site), place.x(), random);
        builder.add("s" + site, place, time, PaperSimulation.median(place, values) + error, values);
      }
      fields.forEach(WeatherField::advance);
    }
    return builder.build();
  }
}
