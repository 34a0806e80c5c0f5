/**
 * The record that an audit checks: journal entries, each followed by what the daemon decided on it,
 * and the export files that hold such a record.
 */
@NullMarked
package dev.minmove.audit.history;

import org.jspecify.annotations.NullMarked;
