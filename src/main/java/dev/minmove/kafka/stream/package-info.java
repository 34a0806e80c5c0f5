/**
 * The Kafka Streams topology. Intake turns events into one ordered journal for each fleet, and
 * decide applies the journal to the fleets and publishes plans and notices.
 */
@NullMarked
package dev.minmove.kafka.stream;

import org.jspecify.annotations.NullMarked;
