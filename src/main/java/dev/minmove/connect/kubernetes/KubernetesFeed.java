package dev.minmove.connect.kubernetes;

import dev.minmove.connect.PlatformException;
import dev.minmove.connect.feed.Feed;
import dev.minmove.connect.feed.Observation;
import dev.minmove.connect.settings.Section;
import dev.minmove.format.platform.Conversion;
import dev.minmove.format.platform.ConversionNotes;
import dev.minmove.format.platform.kubernetes.KubeObject;
import dev.minmove.format.platform.kubernetes.KubernetesMapping;
import io.fabric8.kubernetes.api.model.Node;
import io.fabric8.kubernetes.api.model.PersistentVolume;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Watches nodes, pods, disruption budgets and volumes, and maps them as an export is mapped. */
public final class KubernetesFeed implements Feed {
  private final ClusterAccess access;
  private final Duration every;
  private @Nullable KubernetesClient client;
  private List<WatchedKind<?>> kinds = List.of();
  private @Nullable Conversion converted;
  private long changesConverted;

  public KubernetesFeed(Section section) {
    access = new ClusterAccess(section);
    every = section.duration("every", Duration.ofSeconds(5));
    section.allow("type");
  }

  @Override
  public Duration every() {
    return every;
  }

  @Override
  public Observation observe() throws InterruptedException {
    Instant began = Instant.now();
    catchUp(client == null ? connect() : client);
    long changes = kinds.stream().mapToLong(WatchedKind::changes).sum();
    if (converted == null || changes != changesConverted) {
      List<KubeObject> objects = new ArrayList<>();
      kinds.forEach(kind -> kind.copyTo(objects));
      converted = KubernetesMapping.convert(objects, new ConversionNotes());
      changesConverted = changes;
    }
    if (converted.problem().servers().isEmpty()) {
      throw new PlatformException("the cluster has no node with allocatable cpu and memory");
    }
    return new Observation.WholeFleet(converted.problem(), began, converted.notes());
  }

  private KubernetesClient connect() {
    KubernetesClient fresh = access.connect();
    client = fresh;
    kinds =
        List.of(
            new WatchedKind<>(fresh, Node.class),
            new WatchedKind<>(fresh, PodDisruptionBudget.class),
            new WatchedKind<>(fresh, PersistentVolume.class),
            new WatchedKind<>(fresh, PersistentVolumeClaim.class),
            new WatchedKind<>(fresh, Pod.class));
    return fresh;
  }

  private void catchUp(KubernetesClient connected) throws InterruptedException {
    WatchedKind<?> current = kinds.get(0);
    try {
      // A watch looks the same whether nothing happens or the server has gone.
      current.probe();
      for (WatchedKind<?> kind : kinds) {
        current = kind;
        kind.catchUp();
      }
    } catch (KubernetesClientException e) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      PlatformException failure = ClusterAccess.explain(e, connected, current.plural());
      kinds.forEach(WatchedKind::close);
      if (converted == null || e.getCode() == 401) {
        // The kubeconfig is read again, as it may have been mended meanwhile.
        close();
      }
      throw failure;
    }
  }

  @Override
  public void close() {
    kinds.forEach(WatchedKind::close);
    kinds = List.of();
    converted = null;
    if (client != null) {
      client.close();
      client = null;
    }
  }
}
