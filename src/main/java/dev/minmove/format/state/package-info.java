/** A fleet's stored state, to and from the keys and values of a store. */
@NullMarked
package dev.minmove.format.state;

import org.jspecify.annotations.NullMarked;
