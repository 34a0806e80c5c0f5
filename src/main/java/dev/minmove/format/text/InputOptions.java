package dev.minmove.format.text;

import dev.minmove.format.platform.GuestSizing;
import dev.minmove.format.value.DecimalMark;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a user may say about files that do not say it themselves.
 *
 * @param encoding null to go by the bytes
 * @param decimalMark of CSV files; null to go by their numbers
 * @param warnings takes one line for each assumption that a reader had to make
 * @param sizing of the guests in a hypervisor's export, or in a table of sizes and use
 * @param resources the only ones to read; empty to go by the file
 */
public record InputOptions(
    @Nullable Charset encoding,
    @Nullable DecimalMark decimalMark,
    Consumer<String> warnings,
    GuestSizing sizing,
    List<String> resources) {
  /** Goes by the files alone, in silence. */
  public static final InputOptions DEFAULT = new InputOptions(null, null, warning -> {});

  /** Options that take guests at what they use. */
  public InputOptions(
      @Nullable Charset encoding, @Nullable DecimalMark decimalMark, Consumer<String> warnings) {
    this(encoding, decimalMark, warnings, GuestSizing.IN_USE, List.of());
  }

  public InputOptions withWarnings(Consumer<String> warnings) {
    return new InputOptions(encoding, decimalMark, warnings, sizing, resources);
  }

  public InputOptions withSizing(GuestSizing sizing) {
    return new InputOptions(encoding, decimalMark, warnings, sizing, resources);
  }

  public InputOptions withResources(List<String> resources) {
    return new InputOptions(encoding, decimalMark, warnings, sizing, List.copyOf(resources));
  }
}
