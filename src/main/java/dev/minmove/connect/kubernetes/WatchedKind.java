package dev.minmove.connect.kubernetes;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.connect.PlatformException;
import dev.minmove.format.platform.kubernetes.KubeObject;
import dev.minmove.format.platform.kubernetes.KubeReader;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.KubernetesResourceList;
import io.fabric8.kubernetes.api.model.ListOptionsBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.Watch;
import io.fabric8.kubernetes.client.Watcher;
import io.fabric8.kubernetes.client.WatcherException;
import io.fabric8.kubernetes.client.dsl.AnyNamespaceOperation;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All objects of one kind, listed once and then kept current by a watch.
 *
 * <p>An informer would hold whole objects, and hide that it is reconnecting. Here a watch that ends
 * stays ended until {@link #catchUp} resumes it, so that a stale picture is never passed on.
 */
final class WatchedKind<T extends HasMetadata> implements AutoCloseable {
  private static final long PAGE = 500;

  /** The server sends a bookmark every minute, so a longer silence may be a dead connection. */
  private static final Duration LONGEST_SILENCE = Duration.ofSeconds(90);

  /** No event says that a resumed watch has caught up, but its backlog comes without a pause. */
  private static final Duration PAUSE = Duration.ofMillis(300);

  private static final int MAX_PAUSES = 10;

  private final KubernetesClient client;
  private final Class<T> type;
  private final AnyNamespaceOperation<T, KubernetesResourceList<T>, ?> api;
  private final KubeReader reader = new KubeReader();
  private @Nullable Watch watch;

  // The rest is shared with the client's threads, under this object's lock.
  private Map<String, KubeObject> objects = new HashMap<>();
  private @Nullable String version;
  private @Nullable KindWatcher listening;
  private long changes;
  private long heardNanos;

  WatchedKind(KubernetesClient client, Class<T> type) {
    this.client = client;
    this.type = type;
    api = client.resources(type).inAnyNamespace();
  }

  String plural() {
    return HasMetadata.getPlural(type);
  }

  /** Makes sure that the server still answers, and that this account may still read the kind. */
  void probe() {
    api.list(new ListOptionsBuilder().withLimit(1L).build());
  }

  /** Resumes a watch that has ended, or lists afresh if the server has forgotten where it was. */
  void catchUp() throws InterruptedException {
    if (isListening()) {
      return;
    }
    close();
    String last = lastVersion();
    if (last != null && resume(last)) {
      return;
    }
    close();
    open(list());
    if (!isListening()) {
      throw new PlatformException("the watch of " + plural() + " ended as soon as it began");
    }
  }

  /** Returns a count that grows whenever the snapshot could change. */
  synchronized long changes() {
    return changes;
  }

  synchronized void copyTo(Collection<KubeObject> all) {
    all.addAll(objects.values());
  }

  @Override
  public void close() {
    synchronized (this) {
      listening = null;
    }
    if (watch != null) {
      watch.close();
      watch = null;
    }
  }

  private synchronized boolean isListening() {
    return listening != null && System.nanoTime() - heardNanos < LONGEST_SILENCE.toNanos();
  }

  private synchronized @Nullable String lastVersion() {
    return version;
  }

  private boolean resume(String from) throws InterruptedException {
    try {
      open(from);
    } catch (KubernetesClientException e) {
      if (e.getCode() == HttpURLConnection.HTTP_GONE) {
        return false;
      }
      throw e;
    }
    String seen = from;
    for (int pause = 0; pause < MAX_PAUSES; pause++) {
      Thread.sleep(PAUSE.toMillis());
      if (Objects.equals(seen, lastVersion())) {
        break;
      }
      seen = lastVersion();
    }
    return isListening();
  }

  /** Replaces the objects only once every page has come. Returns the list's version. */
  private String list() {
    Map<String, KubeObject> listed = new HashMap<>();
    KubernetesResourceList<T> page;
    String next = null;
    do {
      page = api.list(new ListOptionsBuilder().withLimit(PAGE).withContinue(next).build());
      page.getItems().forEach(item -> put(listed, item));
      next = page.getMetadata().getContinue();
    } while (next != null && !next.isEmpty());
    synchronized (this) {
      objects = listed;
      changes++;
    }
    return page.getMetadata().getResourceVersion();
  }

  private void open(String from) {
    KindWatcher watcher = new KindWatcher();
    synchronized (this) {
      version = from;
      listening = watcher;
      heardNanos = System.nanoTime();
    }
    try {
      watch =
          api.watch(
              new ListOptionsBuilder()
                  .withResourceVersion(from)
                  .withAllowWatchBookmarks(true)
                  .build(),
              watcher);
    } catch (KubernetesClientException e) {
      close();
      throw e;
    }
  }

  /** Returns whether anything changed that placement depends on. */
  private synchronized boolean put(Map<String, KubeObject> into, T item) {
    JsonNode tree = client.getKubernetesSerialization().convertValue(item, JsonNode.class);
    KubeObject object = reader.read(HasMetadata.getKind(type), tree);
    return object != null && !object.equals(into.put(object.id(), object));
  }

  private static String id(HasMetadata item) {
    String namespace = item.getMetadata().getNamespace();
    return (namespace == null ? "" : namespace + "/") + item.getMetadata().getName();
  }

  /** What arrives from a watch that has been replaced is ignored. */
  private final class KindWatcher implements Watcher<T> {
    @Override
    public void eventReceived(Action action, T item) {
      synchronized (WatchedKind.this) {
        if (!equals(listening)) {
          return;
        }
        if (action == Action.ERROR) {
          listening = null;
          version = null;
          return;
        }
        boolean changed =
            action == Action.DELETED
                ? objects.remove(id(item)) != null
                : action != Action.BOOKMARK && put(objects, item);
        changes += changed ? 1 : 0;
        version = item.getMetadata().getResourceVersion();
        heardNanos = System.nanoTime();
      }
    }

    @Override
    public void onClose(WatcherException cause) {
      onClose();
    }

    @Override
    public void onClose() {
      synchronized (WatchedKind.this) {
        if (equals(listening)) {
          listening = null;
        }
      }
    }
  }
}
