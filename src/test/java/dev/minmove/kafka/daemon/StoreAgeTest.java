package dev.minmove.kafka.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoreAgeTest {
  private Instant now = Instant.parse("2026-03-01T12:00:00Z");

  @TempDir Path stores;

  @ParameterizedTest
  @CsvSource({"true, 5, true", "true, 7, false", "true, -7, false", "false, 0, false"})
  void keepsOnlyStoresThatWereClosedInGoodOrderAndLately(
      boolean closed, int hoursAway, boolean kept) throws IOException {
    start().noteClosed();
    StoreAge earlier = start();
    Path task = Files.createDirectories(stores.resolve("minmove/1_0/rocksdb"));
    Path identity = Files.createFile(stores.resolve("minmove/kafka-streams-process-metadata"));
    earlier.noteInTouch();
    if (closed) {
      earlier.noteClosed();
    }
    now = now.plus(Duration.ofHours(hoursAway));

    start();

    assertThat(Files.exists(task)).isEqualTo(kept);
    assertThat(identity).exists();
  }

  @Test
  void timeCutOffCountsAsTimeAway() throws IOException {
    StoreAge age = start();
    Path task = Files.createDirectories(stores.resolve("minmove/1_0"));
    now = now.plus(Duration.ofHours(5));
    assertThat(age.lapses()).isZero();
    now = now.plus(Duration.ofHours(2));
    assertThat(List.of(age.lapses(), age.lapses())).containsOnly(1L);
    age.noteClosed();

    start();

    assertThat(task).doesNotExist();
  }

  private StoreAge start() {
    StoreAge age = new StoreAge(stores, Duration.ofDays(1), () -> now);
    age.discardIfUnfit();
    return age;
  }
}
