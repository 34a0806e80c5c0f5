package dev.minmove.audit.history;

/** Says which journal entries are worth decoding, by what can be seen of them at a glance. */
@FunctionalInterface
public interface EntrySieve {
  boolean wants(String fleet, long journalOffset);
}
