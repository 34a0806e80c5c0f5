/** How each feed and executor is doing, carried through Kafka to every instance. */
@NullMarked
package dev.minmove.connect.health;

import org.jspecify.annotations.NullMarked;
