package dev.minmove.format.value;

import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads points in time, to the millisecond. */
public final class Times {
  /** What programs write. Matching it against {@link #ISO} took two fifths of reading an event. */
  private static final String USUAL = "0000-00-00T00:00:00Z";

  private static final String USUAL_WITH_MILLIS = "0000-00-00T00:00:00.000Z";

  private static final Pattern ISO =
      Pattern.compile(
          "(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)"
              + "(?:(?:T| +)(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,12}))?)?"
              + " ?(?:Z|UTC|GMT)?(?:([+-]\\d\\d(?::?\\d\\d)?)(?: UTC|\\[[\\w/+-]+])?)?)?",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern EPOCH = Pattern.compile("\\d{1,20}([.,]\\d{1,20})?");

  /** Numbers that are more likely dates: 20260105, 20260105120000, a spreadsheet's 46027.5. */
  private static final Pattern DATE_AS_NUMBER =
      Pattern.compile(
          "20\\d\\d(0[1-9]|1[0-2])[0-3]\\d(\\d{4}|\\d{6})?|[45]\\d{4}[.,]\\d*[1-9]\\d*");

  /** As seconds this is the year 5138, and as milliseconds 1973. */
  private static final BigDecimal FIRST_MILLIS = BigDecimal.TEN.pow(11);

  /** The end of the year 9999. */
  private static final long MAX_MILLIS = 253_402_300_799_999L;

  private Times() {}

  /** Reads ISO 8601, which is UTC if it has no offset, or epoch seconds or milliseconds. */
  public static Instant parse(String text) {
    String time = Vocabulary.trim(text);
    try {
      if (isUsual(time)) {
        return ofMillis(usualMillis(time));
      }
      Matcher iso = ISO.matcher(time);
      if (iso.matches()) {
        return ofMillis(millis(iso));
      }
    } catch (DateTimeException e) {
      throw new InputException(Text.quote(text) + " is not a time: " + e.getMessage(), e);
    }
    if (!EPOCH.matcher(time).matches() || DATE_AS_NUMBER.matcher(time).matches()) {
      throw new InputException(
          Text.quote(text)
              + " is not a time that can be read in only one way; write it year first, like"
              + " 2026-01-05T09:30:00Z, or as epoch seconds or milliseconds");
    }
    BigDecimal number = new BigDecimal(time.replace(',', '.'));
    BigDecimal millis = number.compareTo(FIRST_MILLIS) < 0 ? number.movePointRight(3) : number;
    return ofMillis(millis.min(BigDecimal.valueOf(Long.MAX_VALUE)).longValue());
  }

  /** Returns the time for epoch milliseconds, if it lies in the years 1970 to 9999. */
  public static Instant ofMillis(long millis) {
    if (millis < 0) {
      throw new InputException("the time is before 1970; leave it out to mean now");
    }
    if (millis > MAX_MILLIS) {
      throw new InputException(
          "the time is after the year 9999; give seconds or milliseconds, not a finer unit");
    }
    return Instant.ofEpochMilli(millis);
  }

  private static boolean isUsual(String time) {
    String shape = time.length() == USUAL.length() ? USUAL : USUAL_WITH_MILLIS;
    if (time.length() != shape.length()) {
      return false;
    }
    for (int i = 0; i < shape.length(); i++) {
      char c = time.charAt(i);
      if (shape.charAt(i) == '0' ? c < '0' || c > '9' : c != shape.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  private static long usualMillis(String time) {
    LocalDateTime local =
        LocalDateTime.of(
            digits(time, 0, 4),
            digits(time, 5, 7),
            digits(time, 8, 10),
            digits(time, 11, 13),
            digits(time, 14, 16),
            digits(time, 17, 19));
    return 1000 * local.toEpochSecond(ZoneOffset.UTC)
        + (time.length() == USUAL.length() ? 0 : digits(time, 20, 23));
  }

  private static int digits(String time, int from, int to) {
    return Integer.parseInt(time, from, to, 10);
  }

  private static long millis(Matcher iso) {
    LocalDateTime local =
        LocalDateTime.of(
            number(iso, 1),
            number(iso, 2),
            number(iso, 3),
            number(iso, 4),
            number(iso, 5),
            number(iso, 6));
    String fraction = iso.group(7);
    String offset = iso.group(8);
    return 1000 * local.toEpochSecond(offset == null ? ZoneOffset.UTC : ZoneOffset.of(offset))
        + (fraction == null ? 0 : Integer.parseInt(fraction + "00", 0, 3, 10));
  }

  private static int number(Matcher iso, int group) {
    String digits = iso.group(group);
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
