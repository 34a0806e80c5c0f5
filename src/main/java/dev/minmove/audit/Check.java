package dev.minmove.audit;

/** How an audit checked a decision. */
public enum Check {
  /** Made again by this engine, and equal to the record in every field. */
  RECOMPUTED("recomputed move for move"),
  /** Made by another engine version: applied as recorded, and judged by what it claims. */
  VERIFIED("verified as safe and complete, its bound not refuted");

  private final String description;

  Check(String description) {
    this.description = description;
  }

  public String description() {
    return description;
  }
}
