package dev.minmove.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(name = "audit")
final class AuditCommand implements Callable<Integer> {
  @Override
  public Integer call() {
    throw new UnsupportedOperationException("audit is not built yet");
  }
}
