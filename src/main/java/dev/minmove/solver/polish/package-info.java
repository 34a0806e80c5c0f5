/** Changes a repair at equal cost, for fewer stops, more headroom and fewer waves. Internal. */
@NullMarked
package dev.minmove.solver.polish;

import org.jspecify.annotations.NullMarked;
