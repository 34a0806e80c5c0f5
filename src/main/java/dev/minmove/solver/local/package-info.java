/**
 * Searches that move a few jobs at a time. They find repairs at any size, and prove nothing.
 * Internal.
 */
@NullMarked
package dev.minmove.solver.local;

import org.jspecify.annotations.NullMarked;
