package dev.minmove.format.platform.vmware;

import dev.minmove.format.InputException;
import dev.minmove.format.csv.Rows;
import dev.minmove.format.platform.Conversion;
import dev.minmove.format.platform.ExportReader;
import dev.minmove.format.platform.GuestSizing;
import dev.minmove.format.platform.WorkbookMarks;
import dev.minmove.format.text.Source;
import dev.minmove.format.value.InputLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The tables vHost and vInfo: two sheets of a workbook, or CSV in one file or two. */
public final class RvToolsExport implements ExportReader {
  private static final List<RvColumn> OF_HOSTS =
      List.of(RvColumn.HOST, RvColumn.HOST_CORES, RvColumn.HOST_MEMORY);
  private static final List<RvColumn> OF_MACHINES =
      List.of(RvColumn.MACHINE, RvColumn.POWER, RvColumn.CPUS, RvColumn.MEMORY, RvColumn.HOST);

  private final GuestSizing sizing;
  private final List<RvRow> hosts = new ArrayList<>();
  private final List<RvRow> machines = new ArrayList<>();
  private Map<RvColumn, Integer> places = Map.of();
  private @Nullable List<RvRow> table;
  private boolean hasMachineTable;

  public RvToolsExport(GuestSizing sizing) {
    this.sizing = sizing;
  }

  /** Returns whether a text starts with one of the two tables, without using it up. */
  public static boolean isTable(Source source) {
    return Rows.startsWith(source, RvToolsExport::isHeader);
  }

  private static boolean isHeader(List<String> cells) {
    Map<RvColumn, Integer> found = RvColumn.find(cells);
    return found.keySet().containsAll(OF_HOSTS) || found.keySet().containsAll(OF_MACHINES);
  }

  @Override
  public void add(Source source) {
    if (WorkbookMarks.isWorkbook(source)) {
      RvWorkbook.read(source, parts(), () -> table = null, this::add);
    } else {
      Rows.forEach(source, RvToolsExport::isHeader, this::add);
    }
  }

  private void add(List<String> cells) {
    if (isHeader(cells)) {
      places = RvColumn.find(cells);
      table = places.keySet().containsAll(OF_MACHINES) ? machines : hosts;
      hasMachineTable |= places.keySet().containsAll(OF_MACHINES);
    } else if (table != null) {
      InputLimits.require(table.size() + 1L, InputLimits.MAX_ITEMS, "rows");
      table.add(RvRow.of(places, cells));
    }
  }

  @Override
  public List<String> parts() {
    return List.of("vHost", "vInfo");
  }

  @Override
  public boolean isWhole() {
    return !hosts.isEmpty() && hasMachineTable;
  }

  @Override
  public boolean isSupplement(String head) {
    return false;
  }

  @Override
  public Conversion convert() {
    if (!isWhole()) {
      List<RvColumn> needed = hosts.isEmpty() ? OF_HOSTS : OF_MACHINES;
      throw new InputException(
          "lacks the RVTools table "
              + (hosts.isEmpty() ? "vHost" : "vInfo")
              + ", with the columns "
              + String.join(", ", needed.stream().map(RvColumn::heading).toList())
              + "; give a workbook with the sheets vHost and vInfo, or both as CSV files");
    }
    return RvToolsMapping.convert(hosts, machines, sizing);
  }
}
