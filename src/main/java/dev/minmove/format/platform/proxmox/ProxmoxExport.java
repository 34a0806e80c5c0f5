package dev.minmove.format.platform.proxmox;

import dev.minmove.format.InputException;
import dev.minmove.format.platform.Conversion;
import dev.minmove.format.platform.ConversionNotes;
import dev.minmove.format.platform.ExportItems;
import dev.minmove.format.platform.ExportReader;
import dev.minmove.format.platform.GuestSizing;
import dev.minmove.format.platform.KeptFields;
import dev.minmove.format.text.Source;
import java.util.List;
import java.util.regex.Pattern;

/** The listings of a cluster, as the API and pvesh print them. */
public final class ProxmoxExport implements ExportReader {
  private static final Pattern RULE_FIELD = Pattern.compile("\\b(rule|sid|group|guest)\"? *:");

  private final ProxmoxCluster cluster = new ProxmoxCluster();
  private final GuestSizing sizing;

  public ProxmoxExport(GuestSizing sizing) {
    this.sizing = sizing;
  }

  @Override
  public void add(Source source) {
    ExportItems.read(source, KeptFields.ALL, (listKind, row) -> cluster.add(row));
  }

  @Override
  public List<String> parts() {
    return List.of("nodes", "vms");
  }

  @Override
  public boolean isWhole() {
    return !cluster.nodes().isEmpty() && !cluster.guests().isEmpty();
  }

  @Override
  public boolean isSupplement(String head) {
    return RULE_FIELD.matcher(head).find() && !head.contains("maxmem");
  }

  @Override
  public Conversion convert() {
    if (cluster.nodes().isEmpty()) {
      throw new InputException(
          "looks like an answer of Proxmox, but lists no nodes; export all resources with:"
              + " pvesh get /cluster/resources --output-format json");
    }
    if (cluster.nodes().values().stream().noneMatch(node -> node.usage().hasSizes())) {
      throw new InputException("gives the size of no node; export it with the right Sys.Audit");
    }
    ConversionNotes notes = new ConversionNotes();
    if (cluster.guests().isEmpty()) {
      notes.remark("the export lists no guests; without the right VM.Audit, Proxmox hides them");
    }
    if (!cluster.haRules().areListed()) {
      cluster.guests().values().stream()
          .filter(guest -> guest.isManaged() && guest.isRunning())
          .forEach(
              guest ->
                  notes.count(
                      "found no HA rules for",
                      "HA guest",
                      "(if there are any, add the export of /cluster/ha/rules)",
                      guest.shown()));
    }
    return ProxmoxMapping.convert(cluster, sizing, notes);
  }
}
