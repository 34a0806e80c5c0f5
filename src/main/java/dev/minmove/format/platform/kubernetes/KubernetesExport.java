package dev.minmove.format.platform.kubernetes;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.platform.Conversion;
import dev.minmove.format.platform.ConversionNotes;
import dev.minmove.format.platform.ExportItems;
import dev.minmove.format.platform.ExportReader;
import dev.minmove.format.platform.kubernetes.KubeObject.KubeNode;
import dev.minmove.format.platform.kubernetes.KubeObject.KubePod;
import dev.minmove.format.text.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lists of objects, as kubectl and the API print them. */
public final class KubernetesExport implements ExportReader {
  private static final String HOW =
      "export them with: kubectl get nodes,pods,pdb,pvc,pv -A -o json";
  private static final Pattern FIRST_KIND = Pattern.compile("\\bkind\"? *: *\"?(?!List\\b)(\\w+)");

  private final KubeReader reader = new KubeReader();
  private final List<KubeObject> objects = new ArrayList<>();
  private final ConversionNotes notes = new ConversionNotes();
  private boolean hasNodes;
  private boolean hasPods;

  @Override
  public void add(Source source) {
    ExportItems.read(source, KubeReader.FIELDS, this::add);
  }

  private void add(String listKind, JsonNode item) {
    String kind = KubeReader.kind(listKind, item);
    if (kind.equals("Status")) {
      throw new InputException(
          "is an error from the Kubernetes API: " + Text.quote(item.path("message").asText()));
    }
    KubeObject object = reader.read(kind, item);
    if (object != null) {
      objects.add(object);
      hasNodes |= object instanceof KubeNode;
      hasPods |= object instanceof KubePod;
    } else if (!kind.endsWith("List")) {
      String name = item.path("metadata").path("name").asText("(no name)");
      notes.leftOut("object", "without a name, or of another kind", (kind + " " + name).strip());
    }
  }

  @Override
  public List<String> parts() {
    return List.of("nodes", "pods");
  }

  @Override
  public boolean isWhole() {
    return hasNodes && hasPods;
  }

  @Override
  public boolean isSupplement(String head) {
    Matcher kind = FIRST_KIND.matcher(head);
    return !kind.find() || !kind.group(1).matches("(Node|Pod)(List)?");
  }

  @Override
  public Conversion convert() {
    if (!hasNodes) {
      throw new InputException("is from Kubernetes, but lists no nodes; " + HOW);
    }
    if (!hasPods) {
      notes.remark("the export lists no pods; " + HOW);
    }
    return KubernetesMapping.convert(objects, notes);
  }
}
