/**
 * The four algorithms and the problem generator of Alex S. Fukunaga, "Repairing Bin Packing
 * Constraints". Internal.
 */
@NullMarked
package dev.minmove.solver.paper;

import org.jspecify.annotations.NullMarked;
