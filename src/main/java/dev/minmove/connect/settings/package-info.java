/** Typed access to the connection file, with the line of every fault, and its secrets. */
@NullMarked
package dev.minmove.connect.settings;

import org.jspecify.annotations.NullMarked;
