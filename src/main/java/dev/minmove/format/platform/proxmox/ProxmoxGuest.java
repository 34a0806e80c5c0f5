package dev.minmove.format.platform.proxmox;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;

/**
 * A virtual machine or container, as a row of {@code /cluster/resources}. Texts that the row lacks
 * are empty.
 *
 * @param type {@code qemu} or {@code lxc}, as in the API's paths
 * @param status lags some seconds behind {@code node} and {@code lock}
 */
public record ProxmoxGuest(
    String id,
    String type,
    String node,
    String name,
    String status,
    boolean template,
    String lock,
    String haState,
    ProxmoxUsage usage) {
  /** Returns null for a row that is no guest, or has no id. */
  public static @Nullable ProxmoxGuest of(JsonNode row) {
    String type = row.path("type").asText();
    String id = whole(row.path("vmid").asText(row.path("id").asText().replaceFirst(".*/", "")));
    if (!isGuestType(type) || !id.matches("\\d{1,18}")) {
      return null;
    }
    return new ProxmoxGuest(
        id,
        type,
        row.path("node").asText(),
        row.path("name").asText(),
        row.path("status").asText("unknown"),
        ProxmoxCluster.isSet(row.path("template")),
        row.path("lock").asText(),
        row.path("hastate").asText(),
        ProxmoxUsage.of(row));
  }

  /** A file that has passed through another tool may have 100.0 for 100. */
  static String whole(String number) {
    return number.strip().replaceFirst("\\.0+$", "");
  }

  static boolean isGuestType(String type) {
    return type.equals("qemu") || type.equals("lxc");
  }

  public boolean isContainer() {
    return type.equals("lxc");
  }

  public boolean isRunning() {
    return status.equals("running");
  }

  public boolean isStopped() {
    return status.equals("stopped");
  }

  /** Returns whether Proxmox has no figures for it, and cannot say if it runs. */
  public boolean isUnknown() {
    return status.equals("unknown") || (!isStopped() && usage.memorySize() == 0);
  }

  /** Returns whether the HA manager decides where it runs. */
  public boolean isManaged() {
    return !haState.isEmpty() && !haState.equals("ignored");
  }

  public boolean isMigrating() {
    return lock.equals("migrate") || haState.equals("migrate") || haState.equals("relocate");
  }

  /** Returns this guest, with what its statistics said at another time. */
  public ProxmoxGuest withFigures(String name, String status, ProxmoxUsage usage) {
    return new ProxmoxGuest(id, type, node, name, status, template, lock, haState, usage);
  }

  /** Returns it as it is when no migration is under way. */
  public ProxmoxGuest atRest() {
    return new ProxmoxGuest(
        id, type, node, name, "running", template, "", isManaged() ? "started" : haState, usage);
  }

  /** Returns how notes name it. */
  String shown() {
    return name.isBlank() ? id : id + " (" + name + ")";
  }
}
