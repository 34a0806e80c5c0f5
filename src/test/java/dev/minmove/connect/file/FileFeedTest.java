package dev.minmove.connect.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.connect.ConnectionFolder;
import dev.minmove.connect.PlatformException;
import dev.minmove.connect.feed.Feed;
import dev.minmove.connect.feed.Observation.WholeFleet;
import dev.minmove.solver.Job;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileFeedTest {
  private static final Instant MONDAY = Instant.parse("2024-01-01T09:00:00Z");
  private static final Instant TUESDAY = Instant.parse("2024-01-02T09:00:00Z");

  private ConnectionFolder folder;

  @BeforeEach
  void writeFleet(@TempDir Path directory) {
    folder = new ConnectionFolder(directory);
    folder.write("fleet.yaml", ConnectionFolder.OVERLOADED, MONDAY);
  }

  @Test
  void readsAFileAgainOnlyWhenItChangesAsObservedWhenItWasWritten() throws Exception {
    Feed feed = feed("fleet.yaml");
    WholeFleet first = (WholeFleet) feed.observe();
    assertThat(first.time()).isEqualTo(MONDAY);
    assertThat(feed.observe()).isSameAs(first);

    folder.write("fleet.yaml", ConnectionFolder.OVERLOADED.replace("wiki", "mail"), TUESDAY);

    WholeFleet second = (WholeFleet) feed.observe();
    assertThat(second.time()).isEqualTo(TUESDAY);
    assertThat(second.fleet().jobs()).map(Job::id).containsExactly("blog", "shop", "mail");
  }

  @ParameterizedTest
  @ValueSource(strings = {"servers.csv", ".", "[servers.csv, jobs.csv]"})
  void followsBothTablesOfAPair(String path) throws Exception {
    folder.write("servers.csv", "server,cpu\na,10\n", MONDAY);
    folder.write("jobs.csv", "job,server,cpu\nblog,a,1\n", MONDAY);
    Feed feed = feed(path);
    feed.observe();

    folder.write("jobs.csv", "job,server,cpu\nshop,a,1\n", TUESDAY);

    assertThat(((WholeFleet) feed.observe()).fleet().jobs()).map(Job::id).containsExactly("shop");
  }

  @Test
  void failsWhileTheFileIsBrokenOrGoneAndThenRecovers() throws Exception {
    Feed feed = feed("fleet.yaml");
    feed.observe();

    Path file = folder.write("fleet.yaml", "{\"servers\": [{\"id\": \"a\", ", TUESDAY);
    assertThatThrownBy(feed::observe)
        .isInstanceOf(PlatformException.class)
        .hasMessageContaining("line 1");
    assertThatThrownBy(feed::observe).hasMessageContaining("line 1");
    Files.delete(file);
    assertThatThrownBy(feed::observe).hasMessageContaining("does not exist");
    folder.write("fleet.yaml", ConnectionFolder.OVERLOADED, TUESDAY);
    assertThat(feed.observe().time()).isEqualTo(TUESDAY);
  }

  @Test
  void waitsForAFileThatIsBeingWritten() throws Exception {
    Feed feed = feed("fleet.yaml");
    String start = ConnectionFolder.OVERLOADED.replaceFirst("(?s)  - \\{id: shop.*", "");
    folder.write("fleet.yaml", start, Instant.now().plusSeconds(60));
    FutureTask<WholeFleet> observed = new FutureTask<>(() -> (WholeFleet) feed.observe());
    Thread reader = new Thread(observed);
    reader.start();
    while (reader.isAlive() && reader.getState() != Thread.State.TIMED_WAITING) {
      Thread.onSpinWait();
    }
    folder.write("fleet.yaml", ConnectionFolder.OVERLOADED);

    assertThat(observed.get().fleet().jobs()).hasSize(3);
  }

  private Feed feed(String path) {
    String yaml = "fleet: x\nfeeds: [{type: file, path: %s}]".formatted(path);
    return folder.connect(yaml).fleets().get(0).feeds().get(0).feed();
  }
}
