/**
 * The daemon under faults, on real brokers and in real processes. Every scenario ends with {@link
 * dev.minmove.faults.SentEvents}'s checks and an audit.
 */
package dev.minmove.faults;
