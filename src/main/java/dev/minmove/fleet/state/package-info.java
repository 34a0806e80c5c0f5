/** A fleet's state as records that stay small however large the fleet or its plan is. */
@NullMarked
package dev.minmove.fleet.state;

import org.jspecify.annotations.NullMarked;
