package dev.minmove.kafka.stream;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a rig of its own. */
abstract class OnRig {
  static final String CONFIRMED = "'execution':'CONFIRMED'";
  static final String ASSUMED = "'execution':'ASSUMED'";

  Rig rig;

  @BeforeEach
  void start(@TempDir Path directory) {
    rig = new Rig(directory);
  }

  @AfterEach
  void stop() {
    rig.close();
  }
}
