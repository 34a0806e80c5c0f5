/** The Streams topology, its stores and topics, and the embedded broker. */
@NullMarked
package dev.minmove.kafka;

import org.jspecify.annotations.NullMarked;
