package dev.minmove.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(name = "plans")
final class PlansCommand implements Callable<Integer> {
  @Override
  public Integer call() {
    throw new UnsupportedOperationException("plans is not built yet");
  }
}
