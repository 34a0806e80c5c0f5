/** Does all the good that can be done where there is no full repair. Internal. */
@NullMarked
package dev.minmove.solver.partial;

import org.jspecify.annotations.NullMarked;
