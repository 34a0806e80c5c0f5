package dev.minmove.format.text;

import dev.minmove.format.value.DecimalMark;
import java.nio.charset.Charset;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a user may say about files that do not say it themselves.
 *
 * @param encoding null to go by the bytes
 * @param decimalMark of CSV files; null to go by their numbers
 * @param warnings takes one line for each assumption that a reader had to make
 */
public record InputOptions(
    @Nullable Charset encoding, @Nullable DecimalMark decimalMark, Consumer<String> warnings) {
  /** Goes by the files alone, in silence. */
  public static final InputOptions DEFAULT = new InputOptions(null, null, warning -> {});
}
