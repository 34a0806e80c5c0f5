package dev.minmove.cli;

/** The exit statuses of every command. */
final class ExitStatus {
  static final int SUCCESS = 0;

  /** The answer is no: a fleet is not fully repaired, or an audit differs. */
  static final int NO = 1;

  /** Bad input or usage, or something that the command needs is not there. */
  static final int BAD_INPUT = 2;

  /** minmove itself failed. */
  static final int FAILURE = 3;

  private ExitStatus() {}
}
