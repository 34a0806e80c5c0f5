/** Says why a partial repair leaves a server broken or a job without a place. Internal. */
@NullMarked
package dev.minmove.solver.explain;

import org.jspecify.annotations.NullMarked;
