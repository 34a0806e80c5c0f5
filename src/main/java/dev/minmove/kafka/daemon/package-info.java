/** Starts, watches and stops the stream, the HTTP server and the embedded broker. */
@NullMarked
package dev.minmove.kafka.daemon;

import org.jspecify.annotations.NullMarked;
