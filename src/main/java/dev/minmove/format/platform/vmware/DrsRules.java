package dev.minmove.format.platform.vmware;

import dev.minmove.format.value.Vocabulary;
import dev.minmove.solver.Group;
import dev.minmove.solver.Server;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The rules between machines, which vInfo gives as a list of kinds and a list of names. */
final class DrsRules {
  private static final String SEPARATOR = "\\s*[,;\\n]\\s*";

  private final Map<String, Group> groups = new TreeMap<>();
  private final List<String> unreadable = new ArrayList<>();

  /** Notes a machine's rules. Every machine must be added before {@link #isInDoubt} is asked. */
  List<String> add(RvRow machine, String cluster) {
    String[] kinds = machine.text(RvColumn.RULE_KINDS).split(SEPARATOR, -1);
    String all = RvRow.plain(machine.text(RvColumn.RULE_NAMES));
    String[] names = kinds.length == 1 ? new String[] {all} : all.split(SEPARATOR, -1);
    if (all.isEmpty()) {
      return List.of();
    }
    List<String> ids = new ArrayList<>();
    for (int i = 0; i < kinds.length; i++) {
      String kind = Vocabulary.fold(kinds[i]);
      if (kinds.length != names.length || !kind.matches("(anti)?affinity")) {
        unreadable.add(all);
        return List.of();
      }
      boolean apart = kind.startsWith("anti");
      String id =
          (apart ? "apart:" : "together:") + (cluster.isEmpty() ? "" : cluster + "/") + names[i];
      Group group = new Group(id);
      groups.put(
          id, apart ? group.withMaxPer(Map.of(Server.ID_LABEL, 1)) : group.withTogether(true));
      ids.add(id);
    }
    return ids;
  }

  /** Returns whether a machine has a rule that could not be read, or may share one. */
  boolean isInDoubt(RvRow machine) {
    String all = RvRow.plain(machine.text(RvColumn.RULE_NAMES));
    if (all.isEmpty()) {
      return !machine.text(RvColumn.RULE_KINDS).isEmpty();
    }
    return unreadable.contains(all)
        || List.of(all.split(SEPARATOR)).stream()
            .anyMatch(name -> unreadable.stream().anyMatch(other -> other.contains(name)));
  }

  List<Group> groups() {
    return List.copyOf(groups.values());
  }
}
