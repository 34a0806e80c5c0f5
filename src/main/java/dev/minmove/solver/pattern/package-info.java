/**
 * Branch and price. Each server picks a pattern of jobs to give up and take in, and prices on the
 * jobs bring the servers to agree. Internal.
 */
@NullMarked
package dev.minmove.solver.pattern;

import org.jspecify.annotations.NullMarked;
