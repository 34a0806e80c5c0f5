package dev.minmove.format.text;

import java.io.IOException;
import java.io.InputStream;

/** Shows a subclass every byte that is read. It never seeks, which would fail on a named pipe. */
public abstract class BulkInputStream extends InputStream {
  private final InputStream in;

  protected BulkInputStream(InputStream in) {
    this.in = in;
  }

  protected abstract void passed(byte[] bytes, int offset, int length);

  @Override
  public final int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public final int read(byte[] into, int offset, int length) throws IOException {
    int count = in.read(into, offset, length);
    if (count > 0) {
      passed(into, offset, count);
    }
    return count;
  }

  @Override
  public final void close() throws IOException {
    in.close();
  }
}
