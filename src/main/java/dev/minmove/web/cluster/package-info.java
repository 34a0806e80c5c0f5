/** Lets any instance answer for any fleet, by asking the one that holds it. */
@NullMarked
package dev.minmove.web.cluster;

import org.jspecify.annotations.NullMarked;
