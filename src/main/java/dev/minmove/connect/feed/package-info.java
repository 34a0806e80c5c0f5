/** What a feed is, and the runner that turns its observations into events. */
@NullMarked
package dev.minmove.connect.feed;

import org.jspecify.annotations.NullMarked;
