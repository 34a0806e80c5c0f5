package dev.minmove.format.platform;

import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.avro.Container;
import dev.minmove.format.platform.kubernetes.KubernetesExport;
import dev.minmove.format.platform.proxmox.ProxmoxExport;
import dev.minmove.format.platform.vmware.RvToolsExport;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import dev.minmove.solver.Problem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;

/** Reads the export that starts with one source, and finds the other files that belong to it. */
public final class PlatformExports {
  private final ExportKind kind;
  private final InputOptions options;
  private final ExportReader reader;
  private final List<String> names = new ArrayList<>();

  private PlatformExports(ExportKind kind, InputOptions options) {
    this.kind = kind;
    this.options = options;
    reader =
        switch (kind) {
          case PROXMOX -> new ProxmoxExport(options.sizing());
          case KUBERNETES -> new KubernetesExport();
          case RVTOOLS -> new RvToolsExport(options.sizing());
        };
  }

  /** Returns whether a source is a platform's export, without using any of it up. */
  public static boolean isOne(Source source) {
    return !Container.isOne(source) && ExportKind.of(source) != null;
  }

  /**
   * Reads an export. The half that it lacks is taken from the next path or from beside it, and
   * files of rules from the paths after that.
   *
   * @param following the paths that are still to be read; those that belong to it are removed
   */
  public static PlatformExports read(Source first, Deque<Path> following) {
    ExportKind kind = ExportKind.of(first);
    if (kind == null) {
      throw new IllegalArgumentException(first.name() + " is no export");
    }
    PlatformExports export = new PlatformExports(kind, first.options());
    export.add(first);
    while (!following.isEmpty() && export.continuesIn(following.getFirst())) {
      export.add(following.removeFirst());
    }
    Path path = first.path();
    if (path != null && export.names.size() == 1) {
      export.addSibling(path);
    }
    return export;
  }

  /** Returns the names of the files that were read. */
  public String name() {
    return String.join(" + ", names);
  }

  /** Returns the snapshot, and gives a warning for each thing that was left out or pinned. */
  public Problem problem() {
    try {
      Conversion conversion = reader.convert();
      conversion.notes().forEach(options.warnings());
      return conversion.problem();
    } catch (InputException e) {
      throw e.at(name(), 0, null);
    }
  }

  /** A pipe cannot be looked at first and read later. */
  private boolean continuesIn(Path path) {
    if (!Files.isRegularFile(path)) {
      return !reader.isWhole() && !Files.isDirectory(path);
    }
    return test(
        path,
        source ->
            isEmptyList(source)
                || (isSameKind(source)
                    && (!reader.isWhole() || reader.isSupplement(source.head(head -> false)))));
  }

  /** What Proxmox answers where there are no rules. */
  private boolean isEmptyList(Source source) {
    return kind == ExportKind.PROXMOX
        && !WorkbookMarks.isWorkbook(source)
        && !Container.isOne(source)
        && source.head(head -> false).replaceAll("\\s", "").matches("\\[]|\\{\"data\":\\[]}");
  }

  private boolean isSameKind(Source source) {
    return isOne(source) && !WorkbookMarks.isWorkbook(source) && ExportKind.of(source) == kind;
  }

  private void addSibling(Path path) {
    String name = path.getFileName().toString();
    List<String> parts = reader.parts();
    for (int own = 0; own < 2 && !reader.isWhole(); own++) {
      Path other =
          path.resolveSibling(name.replaceFirst("(?i)" + parts.get(own), parts.get(1 - own)));
      if (!other.equals(path) && Files.isRegularFile(other) && test(other, this::isSameKind)) {
        options.warnings().accept(Text.printable("also read " + other + ", which lies beside it"));
        add(other);
      }
    }
  }

  private boolean test(Path path, Predicate<Source> question) {
    try (Source source = Source.of(path, options.withWarnings(warning -> {}))) {
      return question.test(source);
    }
  }

  private void add(Path path) {
    try (Source source = Source.of(path, options)) {
      if (!isSameKind(source) && !isEmptyList(source)) {
        throw new InputException(
                "is empty or another kind of file, but stands for the rest of " + name())
            .at(source.name(), 0, null);
      }
      add(source);
    }
  }

  private void add(Source source) {
    names.add(source.name());
    reader.add(source);
  }
}
