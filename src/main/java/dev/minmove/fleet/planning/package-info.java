/** When to search, what to ask the solver, and how its answer becomes a plan or advice. */
@NullMarked
package dev.minmove.fleet.planning;

import org.jspecify.annotations.NullMarked;
