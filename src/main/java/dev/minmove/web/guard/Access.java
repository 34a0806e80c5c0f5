package dev.minmove.web.guard;

/** What a caller must hold. */
public enum Access {
  OPEN,
  READ,
  WRITE
}
