/** The default search. Internal. */
@NullMarked
package dev.minmove.solver.engine;

import org.jspecify.annotations.NullMarked;
