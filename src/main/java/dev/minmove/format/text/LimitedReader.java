package dev.minmove.format.text;

import dev.minmove.format.value.InputLimits;
import java.io.IOException;
import java.io.Reader;

/** Refuses to read past a budget of characters, so that no parser can hoard without end. */
public final class LimitedReader extends Reader {
  private final Reader in;
  private final long limit;
  private final String things;
  private long used;

  /** Creates a reader whose refusal says "more than the limit of N {@code things}". */
  public LimitedReader(Reader in, long limit, String things) {
    this.in = in;
    this.limit = limit;
    this.things = things;
  }

  /** Starts the budget anew. */
  public void renew() {
    used = 0;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    InputLimits.require(used, limit, things);
    int count = in.read(into, offset, length);
    used += Math.max(count, 0);
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
