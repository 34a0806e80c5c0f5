/** Avro, JSON, CSV and YAML, to and from the types of the solver and the fleet. */
@NullMarked
package dev.minmove.format;

import org.jspecify.annotations.NullMarked;
