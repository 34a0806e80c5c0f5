package dev.minmove.kafka.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Properties;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.junit.jupiter.api.Test;

class CommitPacerTest {
  private static final long NOW = 1_000_000;

  private final CommitPacer.ThreadDelay thread = new CommitPacer.ThreadDelay();
  private final MockProcessorContext<Void, Void> task = task(true);

  @Test
  void freshWorkIsCommittedSoonAndOnlyOnce() {
    CommitPacer pacer = new CommitPacer(task, thread);
    pacer.took(NOW);
    pacer.took(NOW);
    assertThat(task.scheduledPunctuators()).hasSize(1);

    assertThat(commitsAt(NOW + 10)).isTrue();
    assertThat(task.scheduledPunctuators()).allMatch(timer -> timer.cancelled());
  }

  @Test
  void aLateRecordInAnyTaskLeavesCommitsToTheIntervalUntilTheThreadHasCaughtUp() {
    CommitPacer pacer = new CommitPacer(task, thread);
    new CommitPacer(task(true), thread).took(NOW - 5_000);
    pacer.took(NOW);
    assertThat(commitsAt(NOW + 10)).isFalse();

    task.setCurrentSystemTimeMs(NOW + 1_000);
    pacer.took(NOW + 1_000);
    assertThat(commitsAt(NOW + 1_010)).isTrue();
  }

  @Test
  void withoutItsPropertyNothingIsHurried() {
    MockProcessorContext<Void, Void> unpaced = task(false);
    new CommitPacer(unpaced, thread).took(NOW);
    assertThat(unpaced.scheduledPunctuators()).isEmpty();
  }

  private boolean commitsAt(long time) {
    task.scheduledPunctuators().stream()
        .filter(timer -> !timer.cancelled())
        .forEach(timer -> timer.getPunctuator().punctuate(time));
    return task.committed();
  }

  private static MockProcessorContext<Void, Void> task(boolean paced) {
    Properties properties = new Properties();
    if (paced) {
      properties.put(CommitPacer.PROPERTY, "true");
    }
    MockProcessorContext<Void, Void> context = new MockProcessorContext<>(properties);
    context.setCurrentSystemTimeMs(NOW);
    return context;
  }
}
