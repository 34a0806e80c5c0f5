/**
 * The rules that reach beyond one server or say how jobs move: bundles, soft groups, waves under
 * {@code maxMoving} and racks, and whether a fleet survives a loss. All of it wraps the plain
 * search.
 */
@NullMarked
package dev.minmove.solver.groups;

import org.jspecify.annotations.NullMarked;
