/** Orders the moves to an end state into safe waves, with few stops. Internal. */
@NullMarked
package dev.minmove.solver.waves;

import org.jspecify.annotations.NullMarked;
