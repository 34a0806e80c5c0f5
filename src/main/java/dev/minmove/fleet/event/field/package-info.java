/** The means to declare a field once, so that every format, patch and check follows from it. */
@NullMarked
package dev.minmove.fleet.event.field;

import org.jspecify.annotations.NullMarked;
