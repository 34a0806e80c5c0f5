package dev.minmove.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(name = "send")
final class SendCommand implements Callable<Integer> {
  @Override
  public Integer call() {
    throw new UnsupportedOperationException("send is not built yet");
  }
}
