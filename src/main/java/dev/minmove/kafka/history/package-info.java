/**
 * Reads the journal, plans, notices and checkpoints from a broker as one history, while the daemon
 * goes on writing them.
 */
@NullMarked
package dev.minmove.kafka.history;

import org.jspecify.annotations.NullMarked;
