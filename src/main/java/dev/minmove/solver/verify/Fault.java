package dev.minmove.solver.verify;

/** The first rule that a repair is found to break. */
final class Fault extends Exception {
  private static final long serialVersionUID = 1;

  Fault(String message) {
    super(message, null, false, false);
  }

  /** Throws unless the rule holds. The parts of the message are joined only then. */
  static void require(boolean holds, Object... message) throws Fault {
    if (!holds) {
      StringBuilder text = new StringBuilder();
      for (Object part : message) {
        text.append(part);
      }
      throw new Fault(text.toString());
    }
  }
}
