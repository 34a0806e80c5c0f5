package dev.minmove.format.platform;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes workbooks as RVTools does: text in shared strings, numbers as such, no empty cells. */
final class Workbooks {
  private static final String MAIN =
      "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
  private static final String RELATIONS =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

  private Workbooks() {}

  /** Makes a sheet of each table, whose cells are parted by commas. */
  static byte[] of(Map<String, String> tables) throws IOException {
    Map<String, String> parts = new TreeMap<>();
    List<String> strings = new ArrayList<>();
    StringBuilder sheets = new StringBuilder();
    StringBuilder relations = new StringBuilder();
    for (Map.Entry<String, String> table : new TreeMap<>(tables).entrySet()) {
      int id = parts.size() + 1;
      parts.put("xl/worksheets/sheet" + id + ".xml", sheet(table.getValue(), strings));
      sheets.append("<sheet name='%s' sheetId='%s' r:id='r%2$s'/>".formatted(table.getKey(), id));
      relations.append(
          "<Relationship Id='r%s' Type='%s/worksheet' Target='worksheets/sheet%1$s.xml'/>"
              .formatted(id, RELATIONS));
    }
    parts.put(
        "xl/workbook.xml",
        "<workbook %s xmlns:r='%s'><sheets>%s</sheets></workbook>"
            .formatted(MAIN, RELATIONS, sheets));
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + relations + "</Relationships>");
    parts.put("xl/sharedStrings.xml", "<sst " + MAIN + ">" + String.join("", strings) + "</sst>");
    parts.put(
        "[Content_Types].xml",
        """
        <Types><Override PartName='/xl/workbook.xml' ContentType='%ssheet.main+xml'/>
        <Override PartName='/xl/sharedStrings.xml' ContentType='%1$ssharedStrings+xml'/></Types>"""
            .formatted(TYPE));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  private static String sheet(String table, List<String> strings) {
    StringBuilder xml = new StringBuilder("<worksheet " + MAIN + "><sheetData>");
    List<String> lines = table.lines().toList();
    for (int row = 1; row <= lines.size(); row++) {
      xml.append("<row r='").append(row).append("'>");
      char column = 'A';
      for (String cell : lines.get(row - 1).split(",", -1)) {
        String place = String.valueOf(column++) + row;
        if (cell.matches("\\d+")) {
          xml.append("<c r='%s'><v>%s</v></c>".formatted(place, cell));
        } else if (!cell.isEmpty()) {
          xml.append("<c r='%s' t='s'><v>%s</v></c>".formatted(place, strings.size()));
          strings.add("<si><t>" + cell + "</t></si>");
        }
      }
      xml.append("</row>");
    }
    return xml.append("</sheetData></worksheet>").toString();
  }
}
