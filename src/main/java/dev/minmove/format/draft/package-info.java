/** Collects what a reader finds and checks it as a whole, in the same way for every format. */
@NullMarked
package dev.minmove.format.draft;

import org.jspecify.annotations.NullMarked;
