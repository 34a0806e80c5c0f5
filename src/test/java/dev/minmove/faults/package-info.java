/**
 * The daemon under faults, on real brokers and in real processes. Every scenario ends with {@link
 * dev.minmove.faults.Ledger}'s checks and an audit.
 */
package dev.minmove.faults;
