package dev.minmove.format.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.format.InputException;
import dev.minmove.format.Samples;
import dev.minmove.format.Text;
import dev.minmove.solver.Resources;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ValuesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      0.1 | 100 | 100
      0.0001 | 1 | 0
      1.2345 | 1235 | 1234
      500m | 500 | 500
      4Gi | 4294967296000 | 4294967296000
      1.5 k | 1500000 | 1500000
      250000001n | 251 | 250
      1e3 | 1000000 | 1000000
      1.234E2 | 123400 | 123400
      1e-999 | 1 | 0
      +.5 | 500 | 500
      -0.0 | 0 | 0
      010 | 10000 | 10000
      2,5 | 2500 | 2500
      0,125 | 125 | 125
      1,234.5 | 1234500 | 1234500
      1.234,5 | 1234500 | 1234500
      1,234,567 | 1234567000 | 1234567000
      1 234 | 1234000 | 1234000
      1'234.5 | 1234500 | 1234500
      1Pi | 1125899906842624000 | 1125899906842624000
      """)
  void loadsRoundUpAndCapacitiesDown(String text, long load, long capacity) {
    assertThat(Amount.LOAD.parse(text, DecimalMark.PROBABLY_POINT)).isEqualTo(load);
    assertThat(Amount.CAPACITY.parse(text, DecimalMark.PROBABLY_POINT)).isEqualTo(capacity);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        ".",
        "-1",
        "NaN",
        "Infinity",
        "1,234",
        "1,23,4",
        "1.2.3",
        "1 2",
        "4Gb",
        "4gi",
        "50%",
        "0x10",
        "1_000",
        "1e999",
        "1.001Pi"
      })
  void refusesAmountsThatAreWrongOrAmbiguous(String text) {
    assertThatThrownBy(() -> Amount.LOAD.parse(text, DecimalMark.PROBABLY_POINT))
        .isInstanceOf(InputException.class);
  }

  @Test
  void theDecimalMarkSettlesThreeDigits() {
    assertThat(Amount.LOAD.parse("1.234", DecimalMark.POINT)).isEqualTo(1_234);
    assertThat(Amount.LOAD.parse("1,234", DecimalMark.POINT)).isEqualTo(1_234_000);
    assertThat(Amount.LOAD.parse("1.234", DecimalMark.COMMA)).isEqualTo(1_234_000);
    assertThat(Amount.LOAD.parse("1,234", DecimalMark.COMMA)).isEqualTo(1_234);
    assertThatThrownBy(() -> Amount.LOAD.parse("1.234", DecimalMark.UNKNOWN))
        .hasMessageContaining("write 1234 or 1.2340");
  }

  @Property(seed = "1")
  void everyAmountIsReadBackExactly(
      @ForAll @LongRange(max = Resources.MAX_THOUSANDTHS) long thousandths) {
    String text = Resources.format(thousandths);
    long small = thousandths % Amount.EXACT_AS_DOUBLE;
    for (Amount kind : Amount.values()) {
      assertThat(kind.parse(text, DecimalMark.POINT)).isEqualTo(thousandths);
      assertThat(kind.parse(text.replace('.', ','), DecimalMark.COMMA)).isEqualTo(thousandths);
      assertThat(kind.parse(thousandths + "m", DecimalMark.UNKNOWN)).isEqualTo(thousandths);
      assertThat(kind.of(small / 1000.0)).isEqualTo(small);
    }
  }

  @Property(seed = "1")
  void aDoubleIsReadLikeItsDigits(
      @ForAll @LongRange(max = 99_999_999_999_999L) long digits,
      @ForAll @IntRange(max = 9) int scale) {
    BigDecimal exact = BigDecimal.valueOf(digits, scale);
    assertThat(Amount.LOAD.of(exact.doubleValue()))
        .isEqualTo(exact.setScale(3, RoundingMode.CEILING).unscaledValue().longValueExact());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-01-05T09:30:00Z",
        "2026-01-05t09:30z",
        "2026-01-05 09:30:00",
        "2026-01-05T10:30:00+01:00",
        "2026-01-05 04:30:00 -0500",
        "2026-01-05T11:30:00+02",
        "2026-01-05 09:30:00.000400 UTC",
        "2026/1/5 9:30",
        "2026-01-05T10:30+01:00[Europe/Paris]",
        "1767605400",
        "1767605400.0",
        "1767605400000",
        " 1767605400 "
      })
  void readsATimeInEverySpelling(String text) {
    assertThat(Times.parse(text)).isEqualTo(Instant.parse("2026-01-05T09:30:00Z"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "01/05/2026",
        "5.1.2026 09:30",
        "20260105",
        "20260105093000",
        "46027.5",
        "2026-02-30",
        "09:30",
        "2026-01-05 09:30 CET",
        "2026-01-05T09:30[Europe/Paris]",
        "1767605400000000",
        "1.76761E+12",
        "-1",
        "1969-12-31T00:00Z"
      })
  void refusesATimeThatCouldBeMisread(String text) {
    assertThatThrownBy(() -> Times.parse(text)).isInstanceOf(InputException.class);
  }

  @ParameterizedTest
  @CsvSource({
    "500ms,500",
    "1.5s,1500",
    "1h30m,5400000",
    "15 minutes,900000",
    "PT15M,900000",
    "0,0",
    "2D,172800000"
  })
  void readsDurations(String text, long millis) {
    assertThat(Durations.parse(text)).hasMillis(millis);
  }

  @Property(seed = "1")
  void aDurationIsReadBack(@ForAll @LongRange(max = 1_000_000_000_000L) long millis) {
    assertThat(Durations.parse(Durations.format(Duration.ofMillis(millis)))).hasMillis(millis);
  }

  @Provide
  Arbitrary<String> nearMisses() {
    return Arbitraries.strings().withChars("0011223456789..,,  '-+:eETZPmsGi%/").ofMaxLength(14);
  }

  @Property(tries = 3000, seed = "1")
  void noTextCrashesAParser(@ForAll("nearMisses") String text) {
    List<Runnable> parsers =
        List.of(
            () -> Amount.LOAD.parse(text, DecimalMark.COMMA),
            () -> Amount.CAPACITY.parse(text, DecimalMark.UNKNOWN),
            () -> Times.parse(text),
            () -> Times.parse("2026-01-05 1" + text),
            () -> Durations.parse(text),
            () -> Scalars.fraction(text),
            () -> Scalars.whole(text, 1, DecimalMark.POINT));
    parsers.forEach(Samples::assertReadOrRefused);
  }

  @Test
  void hiddenCharactersAreEscaped() {
    assertThat(Text.printable("a\033[2J\n" + (char) 0x202E + "é😀"))
        .isEqualTo("a\\u001b[2J\\n\\u202eé😀");
  }

  @Property(seed = "1")
  void theUsualSpellingOfATimeReadsAsAnyOther(
      @ForAll @LongRange(max = 253_402_300_799L) long seconds, @ForAll boolean whole) {
    Instant time = Instant.ofEpochSecond(seconds).plusMillis(whole ? 0 : seconds % 1000);

    assertThat(Times.parse(time.toString()))
        .isEqualTo(Times.parse(time.toString().replace('T', ' ')))
        .isEqualTo(time);
  }
}
