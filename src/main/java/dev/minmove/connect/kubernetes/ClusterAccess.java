package dev.minmove.connect.kubernetes;

import dev.minmove.connect.PlatformException;
import dev.minmove.connect.settings.Section;
import dev.minmove.format.Text;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.net.HttpURLConnection;
import java.nio.file.Path;
import java.time.Duration;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Finds a cluster and its credentials as kubectl does, and words what goes wrong on the way. */
final class ClusterAccess {
  private final @Nullable Path kubeconfig;
  private final @Nullable String context;
  private final Duration timeout;
  private final boolean inPod;

  /** Reads the fields {@code kubeconfig}, {@code context} and {@code requestTimeout}. */
  ClusterAccess(Section section) {
    kubeconfig = section.has("kubeconfig") ? section.path("kubeconfig") : null;
    context = section.optional("context", name -> name);
    timeout = section.duration("requestTimeout", Duration.ofSeconds(30));
    inPod = section.file().environment().containsKey("KUBERNETES_SERVICE_HOST");
  }

  /** Returns a client that retries nothing by itself: backing off is for the feed's runner. */
  KubernetesClient connect() {
    try {
      Config config =
          kubeconfig == null
              ? Config.autoConfigure(context)
              : Config.fromKubeconfig(context, kubeconfig.toFile());
      check(config);
      int millis = (int) Math.min(Integer.MAX_VALUE, timeout.toMillis());
      config.setConnectionTimeout(millis);
      config.setRequestTimeout(millis);
      config.setRequestRetryBackoffLimit(0);
      config.setWatchReconnectLimit(0);
      // The JDK's HTTP/2 loses the answer when the server ends a connection, as it does after a
      // 401.
      config.setHttp2Disable(true);
      return new KubernetesClientBuilder().withConfig(config).build();
    } catch (PlatformException e) {
      throw e;
    } catch (RuntimeException mayQuoteAToken) {
      throw new PlatformException(
          origin()
              + " cannot be used; see whether kubectl can read it, and the files that it names");
    }
  }

  private void check(Config config) {
    String chosen =
        config.getCurrentContext() == null ? null : config.getCurrentContext().getName();
    if (context != null && !context.equals(chosen)) {
      throw new PlatformException(origin() + " has no context " + Text.quote(context));
    }
    if (chosen == null && (kubeconfig != null || !inPod)) {
      throw new PlatformException(
          origin() + " is missing or has no current context; set kubeconfig or context");
    }
    if (config.isTrustCerts()) {
      throw new PlatformException(
          origin()
              + " has insecure-skip-tls-verify, but minmove always verifies TLS; give it a"
              + " certificate-authority instead");
    }
  }

  private String origin() {
    return kubeconfig == null ? "the default kubeconfig" : "the kubeconfig " + kubeconfig;
  }

  /** Returns the failure of a request for objects of one kind. */
  static PlatformException explain(
      KubernetesClientException failure, KubernetesClient client, String plural) {
    Throwable root = failure;
    boolean untrusted = false;
    while (root.getCause() != null) {
      root = root.getCause();
      untrusted |= root instanceof SSLException;
    }
    String what =
        switch (failure.getCode()) {
          case HttpURLConnection.HTTP_UNAUTHORIZED -> "refuses the credentials; have they expired?";
          case HttpURLConnection.HTTP_FORBIDDEN ->
              "does not let this account read "
                  + plural
                  + "; grant it list and watch on them in a ClusterRole";
          default -> {
            if (failure.getCode() > 0) {
              yield "answered a request for " + plural + " with HTTP " + failure.getCode();
            }
            String cause =
                root.getMessage() == null ? root.getClass().getSimpleName() : root.getMessage();
            yield (untrusted ? "gave no trusted connection (" : "gave no answer (") + cause + ")";
          }
        };
    String server = client.getMasterUrl().getHost();
    return new PlatformException("the Kubernetes API at " + server + " " + what, failure);
  }
}
