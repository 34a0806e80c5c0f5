package dev.minmove.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(name = "replay")
final class ReplayCommand implements Callable<Integer> {
  @Override
  public Integer call() {
    throw new UnsupportedOperationException("replay is not built yet");
  }
}
