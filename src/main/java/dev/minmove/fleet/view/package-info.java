/** Immutable pictures of a fleet, for people and metrics. No decision depends on them. */
@NullMarked
package dev.minmove.fleet.view;

import org.jspecify.annotations.NullMarked;
