/** Checkpoints: a fleet's whole state after one journal entry, packed and split into records. */
@NullMarked
package dev.minmove.format.checkpoint;

import org.jspecify.annotations.NullMarked;
