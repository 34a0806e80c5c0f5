package dev.minmove.cli;

import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.platform.GuestSizing;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.value.DecimalMark;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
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

  @Option(
      names = "--loads",
      paramLabel = "used|allocated",
      description =
          "Of the guests in a Proxmox export, or a table with both: what they use, or their size. Default: used.")
  private String loads = "used";

  @Option(
      names = "--cpu-overcommit",
      paramLabel = "N",
      description =
          "Virtual CPUs for each core in a Proxmox or RVTools export. Default: 4 where loads are"
              + " sizes, else 1.")
  private @Nullable String cpuOvercommit;

  @Option(
      names = "--resources",
      paramLabel = "NAME",
      split = ",",
      description = "Read only these resources of a snapshot or CSV log, such as cpu,mem.")
  private List<String> resources = new ArrayList<>();

  /** Returns the options, with warnings going to {@code err}. */
  InputOptions options(PrintWriter err) {
    return new InputOptions(
        encoding == null ? null : charset(encoding),
        mark == null ? null : DecimalMark.valueOf(mark.name()),
        warning -> err.println("minmove: " + warning),
        new GuestSizing(GuestSizing.isAllocated(loads), cpuFactor()),
        resources.stream().map(String::strip).filter(name -> !name.isEmpty()).toList());
  }

  private @Nullable Long cpuFactor() {
    try {
      return cpuOvercommit == null ? null : GuestSizing.factor(cpuOvercommit);
    } catch (InputException e) {
      throw e.at("--cpu-overcommit", 0, null);
    }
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
