/**
 * Ties fleets to their platforms. Feeds turn a platform into events, and an executor turns plans
 * into actions. Both meet the daemon only through its topics.
 */
@NullMarked
package dev.minmove.connect;

import org.jspecify.annotations.NullMarked;
