package dev.minmove.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(name = "completion")
final class CompletionCommand implements Callable<Integer> {
  @Override
  public Integer call() {
    throw new UnsupportedOperationException("completion is not built yet");
  }
}
