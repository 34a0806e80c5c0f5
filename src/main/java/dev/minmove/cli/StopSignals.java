package dev.minmove.cli;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns SIGTERM and Ctrl-C into a request to stop, so that a command can end in order and with
 * status 0, which a shutdown hook cannot give. A second signal ends the process at once.
 */
final class StopSignals implements AutoCloseable {
  private final Map<String, Object> previous = new HashMap<>();

  private StopSignals() {}

  static StopSignals calling(Runnable requestStop) {
    StopSignals signals = new StopSignals();
    signals.install(
        () -> {
          signals.close();
          requestStop.run();
        });
    return signals;
  }

  @Override
  public synchronized void close() {
    try {
      for (Map.Entry<String, Object> signal : previous.entrySet()) {
        handle(signal.getKey(), signal.getValue());
      }
      previous.clear();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot give the signals back", e);
    }
  }

  private synchronized void install(Runnable action) {
    try {
      MethodHandle run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(action);
      Object handler =
          MethodHandleProxies.asInterfaceInstance(
              Class.forName("sun.misc.SignalHandler"),
              MethodHandles.dropArguments(run, 0, Object.class));
      for (String name : List.of("TERM", "INT")) {
        previous.put(name, handle(name, handler));
      }
    } catch (ReflectiveOperationException unsupported) {
      // With -Xrs a signal ends the process as a crash would, which loses nothing either.
    }
  }

  /** By reflection, as the compiler's warning about sun.misc cannot be switched off. */
  private static Object handle(String name, Object handler) throws ReflectiveOperationException {
    Class<?> signal = Class.forName("sun.misc.Signal");
    return signal
        .getMethod("handle", signal, Class.forName("sun.misc.SignalHandler"))
        .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
  }
}
