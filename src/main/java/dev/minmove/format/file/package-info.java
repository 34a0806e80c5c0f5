/** Snapshots and event logs as files, in whichever format they come. */
@NullMarked
package dev.minmove.format.file;

import org.jspecify.annotations.NullMarked;
