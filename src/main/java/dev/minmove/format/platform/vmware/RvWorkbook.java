package dev.minmove.format.platform.vmware;

import dev.minmove.format.InputException;
import dev.minmove.format.platform.WorkbookMarks;
import dev.minmove.format.text.Source;
import dev.minmove.format.value.Vocabulary;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;

/** Reads sheets of an .xlsx file as rows of text, once it is known not to unpack without end. */
final class RvWorkbook {
  private static final int MAX_PACKED = 128 << 20;
  private static final long MAX_PART = 256L << 20;
  private static final long MAX_UNPACKED = 1L << 30;

  /** Real workbooks unpack to about ten times their size. */
  private static final long MAX_RATIO = 100;

  private static final long ALWAYS_ALLOWED = 16L << 20;

  private RvWorkbook() {}

  /** Reads the sheets whose names end like one of these: old versions put "tab" in front. */
  static void read(
      Source source, List<String> names, Runnable newSheet, Consumer<List<String>> eachRow) {
    try {
      byte[] packed = packed(source);
      requireBounded(packed);
      try (ReadableWorkbook book =
          new ReadableWorkbook(new ByteArrayInputStream(packed), new ReadingOptions(false, true))) {
        for (Sheet sheet : book.getSheets().toList()) {
          String own = Vocabulary.fold(sheet.getName());
          if (names.stream().anyMatch(name -> own.endsWith(Vocabulary.fold(name)))) {
            newSheet.run();
            read(sheet, eachRow);
          }
        }
      }
    } catch (InputException e) {
      throw e.at(source.name(), 0, null);
    } catch (IOException | RuntimeException e) {
      // The library has no one exception for a part that is missing or malformed.
      throw new InputException(
              "is a zip archive, but no whole .xlsx workbook; if it holds other files, unpack it",
              e)
          .at(source.name(), 0, null);
    }
  }

  private static byte[] packed(Source source) throws IOException {
    if (!WorkbookMarks.isZip(source)) {
      throw new InputException(
          "is an old .xls workbook, or one with a password; save it as .xlsx without one");
    }
    byte[] packed = source.bytes().readNBytes(MAX_PACKED + 1);
    if (packed.length > MAX_PACKED) {
      throw tooLarge("is larger than", MAX_PACKED);
    }
    return packed;
  }

  /** Unpacks every part for a trial, since the sizes that an archive declares may be false. */
  private static void requireBounded(byte[] packed) throws IOException {
    long limit = Math.min(MAX_UNPACKED, ALWAYS_ALLOWED + MAX_RATIO * packed.length);
    long total = 0;
    byte[] buffer = new byte[1 << 16];
    try (ZipFile zip =
        ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(packed)).get()) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        long before = total;
        try (InputStream part = zip.getInputStream(entry)) {
          for (int count; (count = part.read(buffer)) >= 0; ) {
            total += count;
            if (total > limit || total - before > MAX_PART) {
              throw tooLarge("unpacks to more than", total > limit ? limit : MAX_PART);
            }
          }
        }
      }
    }
  }

  private static InputException tooLarge(String how, long limit) {
    return new InputException(
        how + " its limit of " + (limit >> 20) + " MiB; save the sheets vHost and vInfo as CSV");
  }

  private static void read(Sheet sheet, Consumer<List<String>> eachRow) throws IOException {
    try (Stream<Row> rows = sheet.openStream()) {
      rows.map(RvWorkbook::texts)
          .filter(cells -> !cells.stream().allMatch(String::isEmpty))
          .forEach(eachRow);
    }
  }

  private static List<String> texts(Row row) {
    List<String> texts = new ArrayList<>();
    for (Cell cell : row) {
      texts.add(cell == null ? "" : Vocabulary.trim(cell.getText()));
    }
    return texts;
  }
}
