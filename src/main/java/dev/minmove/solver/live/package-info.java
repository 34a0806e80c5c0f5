/** Repairs that stop no job. Internal. */
@NullMarked
package dev.minmove.solver.live;

import org.jspecify.annotations.NullMarked;
