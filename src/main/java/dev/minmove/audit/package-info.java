/** Replays event logs and checks recorded decisions against recomputed ones. */
@NullMarked
package dev.minmove.audit;

import org.jspecify.annotations.NullMarked;
