/** Finds out what a daemon waits for, and says it. */
@NullMarked
package dev.minmove.kafka.daemon.watch;

import org.jspecify.annotations.NullMarked;
