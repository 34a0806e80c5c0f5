/** What a fleet is told: events, and the journal entries that carry them. */
@NullMarked
package dev.minmove.fleet.event;

import org.jspecify.annotations.NullMarked;
