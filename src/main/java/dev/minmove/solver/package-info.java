/**
 * Problem in, repair out. The types directly in this package are minmove's public Java API and need
 * only the JDK; start at {@link dev.minmove.solver.Solver}. Sub-packages are internal.
 */
@NullMarked
package dev.minmove.solver;

import org.jspecify.annotations.NullMarked;
