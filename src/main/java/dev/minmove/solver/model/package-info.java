/** A problem as arrays, and the work budget: what every search in the solver runs on. Internal. */
@NullMarked
package dev.minmove.solver.model;

import org.jspecify.annotations.NullMarked;
