package dev.minmove.connect.executor;

import dev.minmove.connect.PlatformException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;

/** A platform whose moves end when and how the test says. */
final class GatedPlatform implements Platform {
  enum Ending {
    ARRIVES,
    FAILS,
    ARRIVES_BUT_FAILS,
    IS_HANDED_OVER
  }

  final Map<String, String> places = new ConcurrentHashMap<>();
  final List<String> calls = new CopyOnWriteArrayList<>();
  final Map<String, MoveRequest> requests = new ConcurrentHashMap<>();
  volatile boolean blind;
  volatile boolean stopsFail;
  volatile Stopping stopping = Stopping.SEPARATELY;
  volatile Aftermath aftermath = Aftermath.STILL_RUNNING;

  private final Map<String, BlockingQueue<Ending>> endings = new ConcurrentHashMap<>();

  void end(String job, Ending ending) {
    gate(job).add(ending);
  }

  @Override
  public Stopping stopping(MoveRequest request) {
    return stopping;
  }

  @Override
  public Whereabouts locate(MoveRequest request) {
    String server = places.get(request.job());
    if (blind) {
      return new Whereabouts.Unseen();
    }
    return server == null ? new Whereabouts.Nowhere() : new Whereabouts.OnServer(server);
  }

  @Override
  public void stop(MoveRequest request) {
    calls.add("stop " + request.job());
    if (stopsFail) {
      throw new PlatformException("it will not stop");
    }
    places.remove(request.job());
  }

  @Override
  public Handling move(MoveRequest request) throws InterruptedException {
    requests.put(request.job(), request);
    calls.add(request.job() + " to " + request.to());
    Ending ending = gate(request.job()).take();
    if (ending == Ending.ARRIVES || ending == Ending.ARRIVES_BUT_FAILS) {
      places.put(request.job(), request.to());
    }
    return switch (ending) {
      case ARRIVES -> Handling.DONE;
      case IS_HANDED_OVER -> Handling.HANDED_OVER;
      case FAILS, ARRIVES_BUT_FAILS -> throw new PlatformException("the disk is full");
    };
  }

  @Override
  public Aftermath aftermath(MoveRequest request) {
    return aftermath;
  }

  private BlockingQueue<Ending> gate(String job) {
    return endings.computeIfAbsent(job, same -> new LinkedBlockingQueue<>());
  }
}
