/** Searches for repairs that stop no job, or fewer. Internal. */
@NullMarked
package dev.minmove.solver.live;

import org.jspecify.annotations.NullMarked;
