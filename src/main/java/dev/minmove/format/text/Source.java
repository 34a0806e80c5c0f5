package dev.minmove.format.text;

import dev.minmove.format.InputException;
import dev.minmove.format.value.AmountWarnings;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.jspecify.annotations.Nullable;

/** A file or stream to read once. Gzip is undone, whatever the name. */
public final class Source implements AutoCloseable {
  private static final int BUFFER = 1 << 16;
  private static final String STANDARD_INPUT = "standard input";

  private final String name;
  private final InputOptions options;
  private final long size;
  private final AtomicLong bytesRead = new AtomicLong();
  private final byte[] magic;
  private InputStream bytes;
  private @Nullable BufferedReader text;
  private @Nullable Path path;

  private Source(String name, InputStream raw, long size, InputOptions options) {
    this.name = name;
    this.options = options;
    this.size = size;
    bytes = new BufferedInputStream(new Counted(raw), BUFFER);
    if (Arrays.equals(peek(2), new byte[] {0x1f, (byte) 0x8b})) {
      try {
        bytes = new BufferedInputStream(new GzipCompressorInputStream(bytes, true), BUFFER);
      } catch (IOException e) {
        close();
        throw unreadable(e);
      }
    }
    magic = peek(4);
  }

  /** Opens a file, or standard input if the path is {@code -}. */
  public static Source of(Path file, InputOptions options) {
    String name = file.toString();
    if (name.equals("-")) {
      return of(STANDARD_INPUT, CloseShieldInputStream.wrap(System.in), options);
    }
    String problem;
    try {
      if (!Files.isDirectory(file)) {
        long size = Files.isRegularFile(file) ? Files.size(file) : -1;
        Source source = new Source(name, Files.newInputStream(file), size, options);
        source.path = file;
        return source;
      }
      problem = "is a folder; name a file";
    } catch (NoSuchFileException e) {
      problem = "no such file";
    } catch (AccessDeniedException e) {
      problem = "permission denied";
    } catch (IOException e) {
      problem = "cannot be read: " + e.getMessage();
    }
    throw new InputException(problem).at(name, 0, null);
  }

  /** Takes over a stream, which is called {@code name} in messages. */
  public static Source of(String name, InputStream in, InputOptions options) {
    return new Source(name, in, -1, options);
  }

  public static Source of(String name, byte[] content, InputOptions options) {
    return new Source(name, new ByteArrayInputStream(content), content.length, options);
  }

  public String name() {
    return name;
  }

  /** Returns the file, or null for a stream. */
  public @Nullable Path path() {
    return path;
  }

  public InputOptions options() {
    return options;
  }

  /** Returns a fresh record of what this source has been told about its amounts. */
  public AmountWarnings amountWarnings() {
    return new AmountWarnings(name, options.warnings());
  }

  /** Returns whether it was named on a command line, and is not the body of a request. */
  public boolean isFileOrPipe() {
    return path != null || name.equals(STANDARD_INPUT);
  }

  /** Returns the size as stored, or -1 if it is not known. */
  public long size() {
    return size;
  }

  /** Returns how much of {@link #size} has been read. Safe to call from any thread. */
  public long bytesRead() {
    return bytesRead.get();
  }

  /** Returns the content as bytes. */
  public InputStream bytes() {
    return bytes;
  }

  /** Returns whether the content starts with these bytes, of which there are at most four. */
  public boolean startsWith(byte[] start) {
    return magic.length >= start.length
        && Arrays.equals(magic, 0, start.length, start, 0, start.length);
  }

  public boolean isEmpty() {
    return magic.length == 0;
  }

  /** Returns the next bytes without using them up. Not to be asked once text has been read. */
  public byte[] peek(int count) {
    try {
      bytes.mark(count);
      byte[] head = bytes.readNBytes(count);
      bytes.reset();
      return head;
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** Returns the content as text. */
  public BufferedReader text() {
    if (text == null) {
      text = new BufferedReader(new Decoding(bytes, magic, name, options));
    }
    return text;
  }

  /**
   * Returns the start of the text without using it up. It reads only until {@code enough} holds, so
   * that a slow pipe is not waited for, and never more than 64 Ki characters.
   */
  public String head(Predicate<String> enough) {
    BufferedReader reader = text();
    try {
      reader.mark(BUFFER + 1);
      char[] buffer = new char[BUFFER];
      String head = "";
      while (head.length() < BUFFER && !enough.test(head)) {
        int count = reader.read(buffer, 0, Math.min(4096, BUFFER - head.length()));
        if (count < 0) {
          break;
        }
        head = head.concat(new String(buffer, 0, count));
      }
      reader.reset();
      return head;
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** Returns the fault for a failure to read this source. */
  public InputException unreadable(IOException failure) {
    String reason = failure instanceof EOFException ? "it is cut off" : failure.getMessage();
    return new InputException("cannot be read: " + reason, failure).at(name, 0, null);
  }

  @Override
  public void close() {
    try {
      bytes.close();
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private final class Counted extends BulkInputStream {
    Counted(InputStream raw) {
      super(raw);
    }

    @Override
    protected void passed(byte[] content, int offset, int length) {
      bytesRead.addAndGet(length);
    }
  }
}
