package dev.minmove.connect.command;

import dev.minmove.connect.PlatformException;
import dev.minmove.connect.executor.MoveRequest;
import dev.minmove.connect.executor.Platform;
import dev.minmove.connect.executor.Whereabouts;
import dev.minmove.connect.settings.Section;
import java.time.Instant;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Moves, stops and locates a job by running the operator's programs. */
public final class CommandPlatform implements Platform {
  private final OperatorCommand move;
  private final @Nullable OperatorCommand stop;
  private final @Nullable OperatorCommand locate;
  private final RunDirectories runs;

  public CommandPlatform(Section section) {
    section.allow("move", "stop", "locate", "stateDir");
    move = OperatorCommand.read(section, "move");
    stop = section.has("stop") ? OperatorCommand.read(section, "stop") : null;
    locate = section.has("locate") ? OperatorCommand.read(section, "locate") : null;
    runs =
        section.at(
            "stateDir", () -> new RunDirectories(section.optional("stateDir", section::resolve)));
  }

  @Override
  public Stopping stopping(MoveRequest order) {
    return stop == null ? Stopping.NEVER : Stopping.SEPARATELY;
  }

  @Override
  public Whereabouts locate(MoveRequest order) throws InterruptedException {
    if (locate == null) {
      return new Whereabouts.Unseen();
    }
    CommandRun run = runs.scratch();
    try {
      run.perform(locate, order);
      List<String> lines =
          run.output().lines().map(String::strip).filter(l -> !l.isEmpty()).toList();
      if (lines.size() > 1) {
        throw new PlatformException(
            "locate printed " + lines.size() + " lines; it must print only the job's server");
      }
      return lines.isEmpty() ? new Whereabouts.Nowhere() : new Whereabouts.OnServer(lines.get(0));
    } finally {
      run.delete();
    }
  }

  @Override
  public void stop(MoveRequest order) throws InterruptedException {
    if (stop == null) {
      throw new PlatformException("the executor has no stop command");
    }
    CommandRun run = runs.scratch();
    try {
      run.perform(stop, order);
    } finally {
      run.delete();
    }
  }

  @Override
  public Handling move(MoveRequest order) throws InterruptedException {
    runs.of(order.attempt()).perform(move, order);
    return Handling.DONE;
  }

  @Override
  public Aftermath aftermath(MoveRequest order) throws InterruptedException {
    CommandRun run = runs.of(order.attempt());
    if (Instant.now().isAfter(order.deadline())) {
      run.end();
    }
    // In this order, as the status is written before the process ends.
    boolean running = run.isRunning();
    OptionalInt status = run.exitStatus();
    if (status.isPresent()) {
      return status.getAsInt() == 0 ? Aftermath.SUCCEEDED : Aftermath.FAILED;
    }
    if (running) {
      return Aftermath.STILL_RUNNING;
    }
    return run.wasStartedHere() ? Aftermath.SEE_WHEREABOUTS : Aftermath.UNKNOWN;
  }
}
