/** The values of Kafka records: events, journal entries, plans and notices, in each encoding. */
@NullMarked
package dev.minmove.format.wire;

import org.jspecify.annotations.NullMarked;
