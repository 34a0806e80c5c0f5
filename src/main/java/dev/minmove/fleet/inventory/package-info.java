/**
 * What a fleet knows of its servers and jobs, with sums that each event updates in proportion to
 * its own size.
 */
@NullMarked
package dev.minmove.fleet.inventory;

import org.jspecify.annotations.NullMarked;
