package dev.minmove.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.audit.history.Item;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Alters genuine records of each engine at random. The digest must expose every alteration, and the
 * audit alone all that the manual promises.
 */
class TamperingTest {
  static Stream<Arguments> records() {
    return Stream.of(
        Arguments.of("engine 0", Records.fixture("version-1.jsonl")),
        Arguments.of("engine 1", Records.fixture("engine-1.jsonl")),
        Arguments.of("engine 2", Scenario.withCheckpoints(9, 5, 12).items()),
        Arguments.of("upgraded from engine 1", Scenario.upgraded(4).items()));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("records")
  void everyAlterationIsFoundAsPromised(String engine, List<Item> record) {
    tamper(record, 1, 3);
  }

  @Tag("long")
  @ParameterizedTest(name = "{0}")
  @MethodSource("records")
  void alsoInThousandsOfTries(String engine, List<Item> record) {
    tamper(record, 2, 100);
  }

  private static void tamper(List<Item> record, long seed, int triesOfEach) {
    Random random = new Random(seed);
    Set<Forger.Trick> found = EnumSet.noneOf(Forger.Trick.class);
    for (String fleet : List.of("confirmed", "assumed", "approved", "shadow")) {
      List<Item> genuine = Records.ofFleet(record, fleet);
      assertThat(Records.audit(genuine).differences()).isEmpty();
      String digest = Records.digest(genuine);
      Forger forger = new Forger(genuine, random);
      for (Forger.Trick trick : Forger.Trick.values()) {
        for (int i = 0, audited = 0; i < 5 * triesOfEach && audited < triesOfEach; i++) {
          Forger.Forgery forgery = forger.forge(trick).orElse(null);
          if (forgery != null) {
            assertThat(Records.digest(forgery.items())).as(forgery.what()).isNotEqualTo(digest);
          }
          if (forgery != null && forgery.promised()) {
            assertThat(Records.audit(forgery.items()).agrees()).as(forgery.what()).isFalse();
            found.add(trick);
            audited++;
          }
        }
      }
    }
    assertThat(found)
        .hasSize(
            Forger.Trick.values().length - (record.stream().anyMatch(Records.CHECKPOINT) ? 0 : 1));
  }
}
