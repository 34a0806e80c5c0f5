/** Runs the solver's stages in order: search, the order of the moves, and polish. Internal. */
@NullMarked
package dev.minmove.solver.pipeline;

import org.jspecify.annotations.NullMarked;
