package dev.minmove.format.checkpoint;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.stream.IntStream;

/** A fleet's whole state after one journal entry. */
public record Checkpoint(CheckpointHeader header, PackedState state) {
  /** Within Kafka's default limit of 1 MB a record, and as Base64 within that on a JSON value. */
  private static final int PART_BYTES = 700_000;

  /** Returns the parts, each of which fits a record. */
  public List<CheckpointPart> split() {
    int parts = Math.max(1, (state.size() + PART_BYTES - 1) / PART_BYTES);
    return IntStream.range(0, parts)
        .mapToObj(
            i -> new CheckpointPart(header, i + 1, parts, state.slice(i * PART_BYTES, PART_BYTES)))
        .toList();
  }

  /** Joins all the parts of one checkpoint, given in order. */
  public static Checkpoint join(List<CheckpointPart> parts) {
    ByteArrayOutputStream state = new ByteArrayOutputStream();
    parts.forEach(part -> state.writeBytes(part.state()));
    return new Checkpoint(parts.get(0).header(), new PackedState(state.toByteArray()));
  }
}
