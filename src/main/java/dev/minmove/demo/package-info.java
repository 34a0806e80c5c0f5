/** A simulated hosting fleet for the executor to act on. */
@NullMarked
package dev.minmove.demo;

import org.jspecify.annotations.NullMarked;
