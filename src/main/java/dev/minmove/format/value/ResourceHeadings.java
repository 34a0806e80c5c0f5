package dev.minmove.format.value;

import java.util.Locale;
import java.util.regex.Pattern;

/** What the name of a resource, or the heading of a column, says about it. */
public final class ResourceHeadings {
  private static final Pattern WORD_START = Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})");

  /** Numbers that do not add up on a server, as the last word of a name. */
  private static final Pattern NO_RESOURCE =
      Pattern.compile(
          "(.* )?(id|uuid|pid|ctid|port|vlan|age|year|date|version|serial|index|temperature|uptime|sockets?)|uptime.*"
              + "|#|no|nr|number|row|load ?av(g|erage)|created|modified|updated|template|level|tags?|net ?(in|out)|disk ?(read|write)");

  private static final Pattern CPU =
      Pattern.compile("v?cpus?|(v?cpu)?cores|(num|#)(v?cpus?|cores)|v?cpucount|processors");
  private static final Pattern MEMORY = Pattern.compile("mem|memory|ram");
  private static final Pattern DEVICE = Pattern.compile(".*(gpu|tpu|fpga|hugepages).*");

  private ResourceHeadings() {}

  /** Returns whether a name is that of a number which is no amount, such as an uptime or a port. */
  public static boolean isNoResource(String name) {
    String words = WORD_START.matcher(name).replaceAll(" ").replaceAll("[\\s_.-]+", " ").strip();
    return NO_RESOURCE.matcher(words.toLowerCase(Locale.ROOT)).matches();
  }

  /** Returns the same text for names of the same thing, such as RAM and Memory. */
  public static String canonical(String name) {
    String folded = Vocabulary.fold(name);
    return CPU.matcher(folded).matches()
        ? "cpu"
        : MEMORY.matcher(folded).matches() ? "mem" : folded;
  }

  /** Returns whether no plan could be safe that ignores a resource of this name. */
  public static boolean isVital(String name) {
    String canonical = canonical(name);
    return canonical.equals("cpu")
        || canonical.equals("mem")
        || DEVICE.matcher(canonical).matches();
  }
}
