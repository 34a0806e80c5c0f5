/** Runs an event log through the state machine, with no broker and no clock. */
@NullMarked
package dev.minmove.audit.replay;

import org.jspecify.annotations.NullMarked;
