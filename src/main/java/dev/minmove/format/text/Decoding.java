package dev.minmove.format.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decodes bytes to text: by the byte-order mark, else as the user said, else as UTF-16 if every
 * other byte is zero, else as UTF-8. A file whose characters beyond ASCII are not UTF-8 is read as
 * Windows-1252, with a warning. No byte is ever replaced in silence.
 */
final class Decoding extends Reader {
  private static final int BUFFER = 1 << 16;
  private static final char BYTE_ORDER_MARK = 0xFEFF;
  private static final char REPLACEMENT = 0xFFFD;

  private final InputStream in;
  private final String source;
  private final Consumer<String> warnings;
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).flip();
  private final CharBuffer chars = CharBuffer.allocate(BUFFER).flip();
  private CharsetDecoder decoder;
  private boolean undecided;
  private boolean ended;
  private long line = 1;

  /** Takes the first four bytes of {@code in}, or as many as it has, as {@code head}. */
  Decoding(InputStream in, byte[] head, String source, InputOptions options) {
    this.in = in;
    this.source = source;
    this.warnings = options.warnings();
    Charset marked = marked(HexFormat.of().formatHex(head));
    Charset known = marked != null ? marked : options.encoding();
    if (known == null && head.length == 4 && (head[0] == 0) != (head[1] == 0)) {
      known = head[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    undecided = known == null;
    decoder = (known == null ? UTF_8 : known).newDecoder();
  }

  private static @Nullable Charset marked(String hex) {
    if (hex.equals("fffe0000") || hex.equals("0000feff")) {
      return Charset.forName("UTF-32");
    }
    if (hex.startsWith("fffe") || hex.startsWith("feff")) {
      return StandardCharsets.UTF_16;
    }
    return hex.startsWith("efbbbf") ? UTF_8 : null;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    while (!chars.hasRemaining()) {
      if (!decodeMore()) {
        return -1;
      }
    }
    int count = Math.min(length, chars.remaining());
    chars.get(into, offset, count);
    return count;
  }

  private boolean decodeMore() throws IOException {
    chars.clear();
    CoderResult result = decoder.decode(bytes, chars, ended);
    chars.flip();
    if (chars.hasRemaining()) {
      scan();
    } else if (result.isError()) {
      fallBack();
    } else if (ended) {
      return false;
    } else {
      bytes.compact();
      int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
      ended = count < 0;
      bytes.position(bytes.position() + Math.max(count, 0)).flip();
    }
    return true;
  }

  /** Counts lines, and drops byte-order marks: files joined by cat have them in the middle. */
  private void scan() {
    char[] text = chars.array();
    int kept = 0;
    for (int i = 0, end = chars.limit(); i < end; i++) {
      char c = text[i];
      if (c == '\n') {
        line++;
      } else if (c > 0x7F) {
        undecided = false;
        if (c == BYTE_ORDER_MARK && (i == 0 || text[i - 1] == '\n' || text[i - 1] == c)) {
          continue;
        }
      }
      text[kept++] = c;
    }
    chars.limit(kept);
  }

  private void fallBack() {
    String rest = UTF_8.decode(bytes.duplicate()).toString();
    if (!undecided || rest.chars().anyMatch(c -> c > 0x7F && c != REPLACEMENT)) {
      throw new InputException(
              "is not text in "
                  + decoder.charset()
                  + "; save the file as UTF-8, or name its encoding with --encoding")
          .at(source, line, null);
    }
    undecided = false;
    decoder = Charset.forName("windows-1252").newDecoder();
    warnings.accept(
        Text.printable(source)
            + ", line "
            + line
            + ": not UTF-8, so read as windows-1252; name another code page with --encoding");
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
