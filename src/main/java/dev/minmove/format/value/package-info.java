/** Single values as people spell them: amounts, times, durations and names. */
@NullMarked
package dev.minmove.format.value;

import org.jspecify.annotations.NullMarked;
