/**
 * What every part that talks to Kafka shares: connection settings, topics, publishing and reading.
 * Each failure leaves this package as one line that names the cause and holds no secret.
 */
@NullMarked
package dev.minmove.kafka.client;

import org.jspecify.annotations.NullMarked;
