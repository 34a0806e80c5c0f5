package dev.minmove.format.checkpoint;

/** One record of a checkpoint: its header, and a slice of its packed state. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record CheckpointPart(CheckpointHeader header, int part, int parts, byte[] state) {
  public boolean isLast() {
    return part == parts;
  }

  /** Returns whether this is the next part of the same checkpoint. */
  public boolean follows(CheckpointPart before) {
    return part == before.part + 1 && parts == before.parts && header.equals(before.header);
  }
}
