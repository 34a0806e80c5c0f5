package dev.minmove.format.csv;

import static java.util.Objects.requireNonNull;

import dev.minmove.format.InputException;
import dev.minmove.format.text.LimitedReader;
import dev.minmove.format.text.Source;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.InputLimits;
import dev.minmove.format.value.Vocabulary;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** The rows of a CSV file from its header on, without those that are blank or comments. */
public final class Rows {
  private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|');
  private static final int MAX_TITLE_LINES = 100;

  /** The first header in a text, and the delimiter that makes it one. */
  record Start(Row header, char delimiter) {}

  private final Source source;
  private final Start start;
  private final LimitedReader text;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private long linesRead;

  Rows(Source source) {
    this(source, start(source));
  }

  private Rows(Source source, @Nullable Start found) {
    this.source = source;
    if (found == null) {
      throw new InputException(
              "is not JSON or YAML, and has no CSV header; a servers table starts like id,cpu, a"
                  + " jobs table like id,server,cpu and a log like time,job,cpu")
          .at(source.name(), 0, null);
    }
    start = found;
    try {
      for (int line = 1; line < start.header.line(); line++) {
        source.text().readLine();
      }
      text =
          new LimitedReader(
              source.text(), InputLimits.MAX_TEXT, "characters in one row; is a quote not closed?");
      parser = CSVParser.parse(text, format(start.delimiter));
    } catch (IOException e) {
      throw source.unreadable(e);
    }
    records = parser.iterator();
  }

  /** Returns whether a text starts with a table that has such a header, without using it up. */
  public static boolean startsWith(Source source, Predicate<List<String>> isHeader) {
    return start(source, row -> isHeader.test(row.cells())) != null;
  }

  /** Gives the cells of each row of a table whose headings another reader knows, header first. */
  public static void forEach(
      Source source, Predicate<List<String>> isHeader, Consumer<List<String>> each) {
    Rows rows = new Rows(source, start(source, row -> isHeader.test(row.cells())));
    for (Row row; (row = rows.next()) != null; ) {
      each.accept(row.cells());
    }
  }

  /** Finds the header below any title, without using up the source. */
  static @Nullable Start start(Source source) {
    return start(source, row -> row.isHeader() && !isComment(row));
  }

  private static @Nullable Start start(Source source, Predicate<Row> isHeader) {
    List<String> lines = source.head(head -> false).lines().limit(MAX_TITLE_LINES).toList();
    for (int i = 0; i < lines.size(); i++) {
      for (char delimiter : DELIMITERS) {
        Row row =
            lines.get(i).indexOf(delimiter) < 0 ? null : split(lines.get(i), delimiter, i + 1L);
        if (row != null && isHeader.test(row)) {
          return new Start(row, delimiter);
        }
      }
    }
    return null;
  }

  private static @Nullable Row split(String line, char delimiter, long number) {
    try (CSVParser parser = CSVParser.parse(line, format(delimiter))) {
      return parser.stream().findFirst().map(record -> row(record, number)).orElse(null);
    } catch (IOException | UncheckedIOException notWithThisDelimiter) {
      return null;
    }
  }

  private static CSVFormat format(char delimiter) {
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(delimiter)
        .setIgnoreEmptyLines(false)
        .setIgnoreSurroundingSpaces(true)
        .get();
  }

  private static Row row(CSVRecord record, long line) {
    String[] cells = record.values();
    for (int i = 0; i < cells.length; i++) {
      cells[i] = Vocabulary.trim(cells[i]);
    }
    return new Row(Arrays.asList(cells), line);
  }

  /** A Markdown fence counts as one. An id may start with # too, but then its row has a number. */
  private static boolean isComment(Row row) {
    return (row.cell(0).startsWith("#") || row.cell(0).startsWith("```"))
        && (row.filled() == 1 || row.cells().stream().noneMatch(Amount::resembles));
  }

  char delimiter() {
    return start.delimiter;
  }

  /** Returns the next row, or null at the end. */
  @Nullable Row next() {
    long skipped = start.header.line() - 1;
    try {
      while (records.hasNext()) {
        text.renew();
        linesRead = parser.getCurrentLineNumber();
        Row row = row(records.next(), skipped + linesRead);
        if (row.filled() > 0 && !isComment(row)) {
          return row;
        }
      }
      return null;
    } catch (InputException e) {
      throw e.at(source.name(), skipped + linesRead + 1, null);
    } catch (UncheckedIOException e) {
      if (!(e.getCause() instanceof CSVException)) {
        throw source.unreadable(requireNonNull(e.getCause()));
      }
      throw new InputException(
              "a quote is not closed, or text follows it; write a quote inside quotes as \"\"", e)
          .at(source.name(), skipped + linesRead + 1, null);
    }
  }
}
