package dev.minmove.connect.command;

import dev.minmove.connect.settings.Section;
import dev.minmove.connect.settings.SettingsFile;
import dev.minmove.format.Text;
import java.io.File;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A program with its arguments, checked when the connection file is read.
 *
 * @param name its field in the file
 * @param words the first is an absolute path
 */
record OperatorCommand(String name, List<String> words, SettingsFile file) {
  private static final Pattern OWN_SECRET =
      Pattern.compile("MINMOVE_(KAFKA_.*|REGISTRY_.*|.*TOKEN)");
  private static final Pattern UNEXPANDED = Pattern.compile("\\$\\{?MINMOVE_\\w+}?");

  static OperatorCommand read(Section section, String field) {
    List<String> words = new ArrayList<>(section.texts(field));
    if (words.isEmpty() || words.get(0).isEmpty()) {
      throw section.fault(field, "needs a program, as in [./move-site, --verbose]");
    }
    if (!Files.isExecutable(CommandRun.SHELL)) {
      throw section.fault(field, "cannot be run on a system without " + CommandRun.SHELL);
    }
    for (String word : words) {
      if (UNEXPANDED.matcher(word).matches()) {
        throw section.fault(
            field, "no shell fills in " + word + "; let the program read that variable itself");
      }
      if (!Charset.defaultCharset().newEncoder().canEncode(word)) {
        throw section.fault(
            field, Text.quote(word) + " cannot be passed on in this locale; set LANG=C.UTF-8");
      }
    }
    words.set(0, program(section, field, words.get(0)).toString());
    return new OperatorCommand(field, List.copyOf(words), section.file());
  }

  /** Returns minmove's own environment, without the secrets that it knows. */
  Map<String, String> environment() {
    Map<String, String> environment = new HashMap<>(file.environment());
    List<String> secrets = file.redactor().secrets();
    environment.keySet().removeIf(variable -> OWN_SECRET.matcher(variable).matches());
    environment.values().removeIf(value -> secrets.contains(value.strip()));
    return environment;
  }

  private static Path program(Section section, String field, String name) {
    Path beside = section.at(field, () -> section.resolve(name));
    Path found = name.contains("/") ? beside : onPath(section.file(), name);
    if (Files.isRegularFile(found) && Files.isExecutable(found)) {
      return found;
    }
    String fault;
    if (Files.isRegularFile(found)) {
      fault = found + " is not executable; run chmod +x on it";
    } else if (name.contains(" ")) {
      fault = Text.quote(name) + " is no program; put a comma between its arguments";
    } else if (name.contains("/")) {
      fault = found + " is no file; a relative path starts at the connection file";
    } else {
      fault =
          Text.quote(name)
              + " is not on the PATH"
              + (Files.exists(beside) ? "; did you mean './" + name + "'?" : "");
    }
    throw section.fault(field, fault);
  }

  /** Returns a path that is no file, if there is no such program. */
  private static Path onPath(SettingsFile file, String name) {
    return Stream.of(file.environment().getOrDefault("PATH", "").split(File.pathSeparator, -1))
        .filter(directory -> !directory.isEmpty())
        .map(directory -> Path.of(directory, name).toAbsolutePath())
        .filter(path -> Files.isRegularFile(path) && Files.isExecutable(path))
        .findFirst()
        .orElse(file.directory());
  }
}
