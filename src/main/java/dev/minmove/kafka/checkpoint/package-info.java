/** Writes each fleet's state to the checkpoints topic from time to time, beside its journal. */
@NullMarked
package dev.minmove.kafka.checkpoint;

import org.jspecify.annotations.NullMarked;
