package dev.minmove.connect;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** A folder with a connection file and what it names. */
public record ConnectionFolder(Path directory) {
  /** Server a is over its 10 cores, and moving the blog to b is the one cheapest repair. */
  public static final String OVERLOADED =
      """
      servers:
        - {id: a, capacity: {cpu: 10}}
        - {id: b, capacity: {cpu: 10}}
      jobs:
        - {id: blog, server: a, load: {cpu: 4}}
        - {id: shop, server: a, load: {cpu: 8}}
        - {id: wiki, server: b, load: {cpu: 3}}
      """;

  /** Writes a file as of a moment ago, so that no feed waits for it to come to rest. */
  public Path write(String name, String text) {
    return write(name, text, Instant.now().minusSeconds(1));
  }

  public Path write(String name, String text, Instant time) {
    try {
      Path file = Files.writeString(directory.resolve(name), text);
      return Files.setLastModifiedTime(file, FileTime.from(time));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void script(String name, String body) {
    try {
      Files.setPosixFilePermissions(
          write(name, "#!/bin/sh\n" + body), PosixFilePermissions.fromString("rwx------"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns no lines for a file that is not there. */
  public List<String> lines(String name) {
    try {
      Path file = directory.resolve(name);
      return Files.exists(file) ? Files.readAllLines(file) : List.of();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public ConnectionFile connect(String yaml) {
    return connect(yaml, Map.of("PATH", System.getenv("PATH")));
  }

  public ConnectionFile connect(String yaml, Map<String, String> environment) {
    return ConnectionFile.read(write("connect.yaml", yaml), environment);
  }
}
