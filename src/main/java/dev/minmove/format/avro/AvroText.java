package dev.minmove.format.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.value.InputLimits;
import java.io.IOException;
import java.util.Arrays;
import org.apache.avro.io.Decoder;
import org.jspecify.annotations.Nullable;

/** Reads Avro's strings and bytes without trusting their lengths or their UTF-8. */
final class AvroText {
  private static final char REPLACEMENT = 0xFFFD;

  private byte[] scratch = new byte[256];

  String read(Decoder in) throws IOException {
    return read(in, null);
  }

  /** Reads a string, and returns {@code likely} itself if that is what it spells. */
  String read(Decoder in, @Nullable String likely) throws IOException {
    int length = fill(in, in.readLong());
    if (likely != null && spells(likely, length)) {
      return likely;
    }
    String text = new String(scratch, 0, length, UTF_8);
    if (text.indexOf(REPLACEMENT) >= 0
        && !Arrays.equals(text.getBytes(UTF_8), Arrays.copyOf(scratch, length))) {
      throw new InputException(Text.quote(text) + " is not valid UTF-8");
    }
    return text;
  }

  byte[] bytes(Decoder in, long length) throws IOException {
    int count = fill(in, length);
    return Arrays.copyOf(scratch, count);
  }

  private int fill(Decoder in, long length) throws IOException {
    if (length < 0) {
      throw new IOException("a length is negative");
    }
    InputLimits.require(length, InputLimits.MAX_TEXT, "bytes in one value");
    if (length > scratch.length) {
      scratch = new byte[(int) length];
    }
    in.readFixed(scratch, 0, (int) length);
    return (int) length;
  }

  private boolean spells(String ascii, int length) {
    if (ascii.length() != length) {
      return false;
    }
    for (int i = 0; i < length; i++) {
      if (ascii.charAt(i) != scratch[i]) {
        return false;
      }
    }
    return true;
  }
}
