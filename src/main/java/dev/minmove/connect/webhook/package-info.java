/** Moves jobs by calling an HTTP address. */
@NullMarked
package dev.minmove.connect.webhook;

import org.jspecify.annotations.NullMarked;
