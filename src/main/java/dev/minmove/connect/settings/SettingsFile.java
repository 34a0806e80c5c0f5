package dev.minmove.connect.settings;

import dev.minmove.format.InputException;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.Node;

/**
 * A YAML file of settings, with what its sections share.
 *
 * @param environment the variables that secrets may come from
 */
public record SettingsFile(Path path, Map<String, String> environment, Redactor redactor) {
  private static final int MAX_ALIASES = 10_000;

  public SettingsFile(Path path, Map<String, String> environment) {
    this(path, environment, new Redactor());
  }

  /** Reads the file's documents, but for the empty ones. */
  public List<Section> documents() {
    LoaderOptions options = new LoaderOptions();
    options.setMaxAliasesForCollections(MAX_ALIASES);
    options.setMergeOnCompose(true);
    try (Source source = Source.of(path, InputOptions.DEFAULT)) {
      try {
        List<Section> documents = new ArrayList<>();
        for (Node document : new Yaml(options).composeAll(source.text())) {
          if (!Section.isNull(document)) {
            documents.add(new Section(this, "", document));
          }
        }
        return documents;
      } catch (MarkedYAMLException e) {
        Mark place = Objects.requireNonNullElse(e.getProblemMark(), e.getContextMark());
        throw new InputException("not valid YAML: " + e.getProblem() + likelyFix(e))
            .at(source.name(), place.getLine() + 1L, null);
      } catch (YAMLException e) {
        throw e.getCause() instanceof IOException failure
            ? source.unreadable(failure)
            : new InputException("not valid YAML: " + e.getMessage()).at(source.name(), 0, null);
      }
    }
  }

  /** Returns the folder at which relative paths start. */
  public Path directory() {
    return path.toAbsolutePath().resolveSibling("").normalize();
  }

  private static String likelyFix(MarkedYAMLException fault) {
    return String.valueOf(fault.getProblem()).contains("TAB")
        ? ""
        : "; check the indentation, and put a value that holds ': ', '{' or ',' in single quotes";
  }
}
