package dev.minmove.cli;

import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.value.DecimalMark;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that reads people's files. */
final class InputFlags {
  /** The marks that a user can name. */
  enum Mark {
    POINT,
    COMMA
  }

  @Option(
      names = "--encoding",
      paramLabel = "CHARSET",
      description = "Of files without a byte-order mark. Default: UTF-8, else windows-1252.")
  private @Nullable String encoding;

  @Option(
      names = "--decimal-mark",
      paramLabel = "point|comma",
      description = "Settles what 1,234 and 1.234 mean in a CSV file whose other numbers do not.")
  private @Nullable Mark mark;

  /** Returns the options, with warnings going to {@code err}. */
  InputOptions options(PrintWriter err) {
    return new InputOptions(
        encoding == null ? null : charset(encoding),
        mark == null ? null : DecimalMark.valueOf(mark.name()),
        warning -> err.println("minmove: " + warning));
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "--encoding "
              + Text.quote(name)
              + " is unknown; name one like UTF-8, windows-1251 or Shift_JIS",
          e);
    }
  }
}
