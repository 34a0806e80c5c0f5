package dev.minmove.connect.executor;

import dev.minmove.connect.PlatformException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs blocking calls on other threads, at most one for each job, and hands their answers back to
 * the executor's own.
 */
final class PlatformCalls {
  /** An interrupted call gets this long to end what it has begun. */
  private static final Duration GRACE = Duration.ofSeconds(30);

  /** A call's value or, if that is null, why it has none. */
  record CallResult<T>(@Nullable T value, String failure) {}

  private final Executor threads;
  private final Map<String, Call<?>> byJob = new LinkedHashMap<>();
  private final List<Call<?>> unstarted = new ArrayList<>();

  PlatformCalls(Executor threads) {
    this.threads = threads;
  }

  /** Prepares a call. It is made by {@link #launch}, once the intent is stored. */
  <T> void prepare(String job, Instant deadline, Callable<T> work, Consumer<CallResult<T>> then) {
    Call<T> call = new Call<>(deadline, work, then);
    if (byJob.putIfAbsent(job, call) != null) {
      throw new IllegalStateException("two calls at once for job " + job);
    }
    unstarted.add(call);
  }

  void launch() {
    unstarted.forEach(call -> threads.execute(call.task));
    unstarted.clear();
  }

  boolean isBusy(String job) {
    return byJob.containsKey(job);
  }

  boolean isIdle() {
    return byJob.isEmpty();
  }

  boolean hasAnswers() {
    return byJob.values().stream().anyMatch(call -> call.answer != null);
  }

  /** Passes on the answers that have come, and interrupts the calls that are overdue. */
  void collect(Instant now) {
    for (String job : List.copyOf(byJob.keySet())) {
      Call<?> call = Objects.requireNonNull(byJob.get(job));
      if (call.answer != null || now.isAfter(call.deadline.plus(GRACE))) {
        byJob.remove(job);
        call.passOn();
      } else if (now.isAfter(call.deadline)) {
        call.task.cancel(true);
      }
    }
  }

  private static final class Call<T> {
    private static final String OVERDUE = "it did not end within its timeout";

    private final Instant deadline;
    private final FutureTask<Boolean> task;
    private final Consumer<CallResult<T>> then;
    private volatile @Nullable CallResult<T> answer;

    Call(Instant deadline, Callable<T> work, Consumer<CallResult<T>> then) {
      this.deadline = deadline;
      this.then = then;
      // A cancelled task counts as done at once, but its job is busy until the call has returned.
      task = new FutureTask<>(() -> answer = ask(work), true);
    }

    private CallResult<T> ask(Callable<T> work) {
      try {
        return new CallResult<>(work.call(), "");
      } catch (InterruptedException e) {
        return new CallResult<>(null, OVERDUE);
      } catch (PlatformException e) {
        return new CallResult<>(null, String.valueOf(e.getMessage()));
      } catch (Exception e) {
        return new CallResult<>(null, e.toString());
      }
    }

    void passOn() {
      then.accept(Objects.requireNonNullElse(answer, new CallResult<T>(null, OVERDUE)));
    }
  }
}
