/** Which sites behave alike: spatial heterogeneity automatic detection and estimation (SHADE). */
@NullMarked
package io.driftmap.solver.zones;

import org.jspecify.annotations.NullMarked;
