package dev.minmove.fleet.state;

/** Names one record within a fleet's state. */
public record StateKey(Kind kind, int index) {
  /** The kinds of record, each with the byte that stands for it in a stored key. */
  public enum Kind {
    HEADER('h'),
    POLICY('y'),
    SERVER('s'),
    JOB('j'),
    READINGS('r'),
    AMENDMENT('d'),
    MOVE('m'),
    PLAN('p'),
    PROPOSAL('o'),
    PROGRESS('g'),
    UNRESOLVED('u'),
    ADVICE('a'),
    EVENT_IDS('e'),
    UNKNOWN_JOB('k'),
    JOB_TIMES('t'),
    JOB_TIMES_AMENDMENT('i'),
    REMOVAL('x'),
    SURVIVAL('v'),
    GROUP('c'),
    YIELD('l');

    private final byte code;

    Kind(char code) {
      this.code = (byte) code;
    }

    public byte code() {
      return code;
    }
  }
}
