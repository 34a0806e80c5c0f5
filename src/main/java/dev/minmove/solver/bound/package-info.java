/** Lower bounds and impossibilities that take about one pass over the problem. Internal. */
@NullMarked
package dev.minmove.solver.bound;

import org.jspecify.annotations.NullMarked;
