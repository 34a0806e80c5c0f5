/** Creates the daemon's topics, and checks that those it finds can keep its guarantees. */
@NullMarked
package dev.minmove.kafka.topic;

import org.jspecify.annotations.NullMarked;
