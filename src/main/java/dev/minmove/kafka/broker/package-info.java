/** A real Kafka broker inside this process, for people who have no cluster at hand. */
@NullMarked
package dev.minmove.kafka.broker;

import org.jspecify.annotations.NullMarked;
