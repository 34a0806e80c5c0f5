/** A simulated hosting fleet and the automation that executes its plans. */
@NullMarked
package dev.minmove.demo;

import org.jspecify.annotations.NullMarked;
