package dev.minmove.connect.proxmox;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.connect.PlatformException;
import dev.minmove.connect.feed.Feed;
import dev.minmove.connect.feed.Observation;
import dev.minmove.connect.proxmox.ProxmoxApi.ProxmoxReply;
import dev.minmove.connect.settings.Section;
import dev.minmove.format.platform.Conversion;
import dev.minmove.format.platform.ConversionNotes;
import dev.minmove.format.platform.GuestSizing;
import dev.minmove.format.platform.proxmox.ProxmoxCluster;
import dev.minmove.format.platform.proxmox.ProxmoxGuest;
import dev.minmove.format.platform.proxmox.ProxmoxMapping;
import java.time.Duration;
import java.time.Instant;
import java.util.regex.Pattern;

/** Asks a cluster for its resources and rules, and maps them as an export is mapped. */
public final class ProxmoxFeed implements Feed {
  /** The option comes as an object or as one text, by version. */
  private static final Pattern OWN_BALANCER =
      Pattern.compile("ha-auto-rebalance\"?[=:]\"?(1|true)");

  private final Duration every;
  private final GuestSizing sizing;
  private final ProxmoxApi api;
  private final MigrationChecks checks;
  private LastGoodRows lastGood = new LastGoodRows();

  public ProxmoxFeed(Section section) {
    every = section.duration("every", Duration.ofSeconds(30));
    sizing =
        new GuestSizing(
            Boolean.TRUE.equals(section.optional("loads", GuestSizing::isAllocated)),
            section.optional("cpuOvercommit", GuestSizing::factor));
    api = new ProxmoxApi(section);
    checks = new MigrationChecks(api);
  }

  @Override
  public Duration every() {
    return every;
  }

  @Override
  public Observation observe() throws InterruptedException {
    Instant began = Instant.now();
    ProxmoxCluster cluster = new ProxmoxCluster();
    api.get("/cluster/resources").rows().forEach(cluster::add);
    requireWhole(cluster);
    addRules(cluster);
    ConversionNotes notes = new ConversionNotes();
    lastGood.mend(cluster);
    checks.addTo(cluster, notes);
    ProxmoxReply options = api.get("/cluster/options");
    if (options.isOk() && OWN_BALANCER.matcher(options.data().path("crs").toString()).find()) {
      notes.remark(
          "Proxmox's own balancer is on, and may undo moves of HA guests; switch"
              + " ha-auto-rebalance off under Datacenter, Options");
    }
    Conversion conversion = ProxmoxMapping.convert(cluster, sizing, notes);
    return new Observation.WholeFleet(conversion.problem(), began, conversion.notes());
  }

  /** Proxmox does not refuse a token that lacks rights: it leaves things out of its answer. */
  private void requireWhole(ProxmoxCluster cluster) throws InterruptedException {
    if (cluster.nodes().values().stream().noneMatch(node -> node.usage().hasSizes())) {
      throw new PlatformException(
          "Proxmox gives the size of no node; the token needs the right Sys.Audit on /");
    }
    if (cluster.guests().isEmpty()) {
      throw new PlatformException(
          "Proxmox lists no guests; if there are some, the token needs the right VM.Audit on /");
    }
    ProxmoxReply rights = api.get("/access/permissions?path=/vms");
    JsonNode onGuests = rights.isOk() ? rights.data().path("/vms") : null;
    if (onGuests != null && onGuests.isObject() && !onGuests.has("VM.Audit")) {
      throw new PlatformException(
          "the token sees only some guests, so full nodes would look empty; it needs the right"
              + " VM.Audit on /");
    }
  }

  /** Version 9 has rules and refuses to list groups; earlier ones know only groups. */
  private void addRules(ProxmoxCluster cluster) throws InterruptedException {
    boolean needed = cluster.guests().values().stream().anyMatch(ProxmoxGuest::isManaged);
    if (!addRows("/cluster/ha/rules", needed, cluster)) {
      addRows("/cluster/ha/groups", needed, cluster);
    }
    addRows("/cluster/ha/resources", needed, cluster);
    addRows("/cluster/replication", true, cluster);
  }

  /** Returns false if there is no such listing. */
  private boolean addRows(String path, boolean needed, ProxmoxCluster cluster)
      throws InterruptedException {
    ProxmoxReply reply = api.get(path);
    if (reply.isUnsupported() || (!reply.isOk() && !needed)) {
      return false;
    }
    reply.rows().forEach(cluster::add);
    return true;
  }

  @Override
  public void close() {
    lastGood = new LastGoodRows();
  }
}
