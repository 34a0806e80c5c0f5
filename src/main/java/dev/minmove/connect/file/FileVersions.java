package dev.minmove.connect.file;

import dev.minmove.connect.PlatformException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the file system says of the files of one snapshot. It differs once any has changed. */
record FileVersions(Map<Path, Stamp> stamps) {
  /** A file with one of these in its name may have its other half beside it. */
  private static final Pattern HALF = Pattern.compile("servers|jobs|vhost|vinfo|nodes|pods");

  /** The identity shows a file that was replaced by a rename or a link. */
  record Stamp(Instant written, long bytes, boolean readable, @Nullable Object identity) {}

  static FileVersions of(List<Path> paths) {
    Map<Path, Stamp> stamps = new TreeMap<>();
    for (Path path : paths) {
      try {
        for (Path file : filesOf(path)) {
          BasicFileAttributes found = Files.readAttributes(file, BasicFileAttributes.class);
          stamps.put(
              file,
              new Stamp(
                  found.lastModifiedTime().toInstant(),
                  found.size(),
                  Files.isReadable(file),
                  found.fileKey()));
        }
      } catch (NoSuchFileException e) {
        throw new PlatformException(e.getFile() + " does not exist", e);
      } catch (IOException e) {
        throw new PlatformException("cannot read " + path + " (" + e + ")", e);
      }
    }
    return new FileVersions(stamps);
  }

  /** Returns when the latest of them was written. */
  Instant written() {
    return stamps.values().stream()
        .map(Stamp::written)
        .max(Comparator.naturalOrder())
        .orElse(Instant.EPOCH);
  }

  private static List<Path> filesOf(Path path) throws IOException {
    if (Files.isDirectory(path)) {
      try (Stream<Path> files = Files.list(path)) {
        return files.filter(file -> HALF.matcher(name(file)).lookingAt()).toList();
      }
    }
    if (!HALF.matcher(name(path)).find()) {
      return List.of(path);
    }
    try (Stream<Path> beside = Files.list(path.resolveSibling(""))) {
      return Stream.concat(
              Stream.of(path), beside.filter(file -> pairName(file).equals(pairName(path))))
          .toList();
    }
  }

  private static String pairName(Path file) {
    return HALF.matcher(name(file)).replaceAll("/");
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
  }
}
