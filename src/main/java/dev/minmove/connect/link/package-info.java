/** What feeds and executors need of Kafka: taking turns, reading a fleet's records, and writing. */
@NullMarked
package dev.minmove.connect.link;

import org.jspecify.annotations.NullMarked;
