/**
 * The state machine of one fleet: (state, journal entry) to (new state, plans, notices). It reads
 * no clock and depends on no hash order, so the daemon, replay and audit reach the same decisions.
 */
@NullMarked
package dev.minmove.fleet;

import org.jspecify.annotations.NullMarked;
