package dev.minmove.format.platform;

import dev.minmove.format.text.Source;

/** The first bytes of a workbook. Every input is asked for them, so this loads no library. */
public final class WorkbookMarks {
  private WorkbookMarks() {}

  /** Returns whether it is a zip archive, or the container of old and of encrypted workbooks. */
  public static boolean isWorkbook(Source source) {
    return isZip(source)
        || source.startsWith(new byte[] {(byte) 0xd0, (byte) 0xcf, 0x11, (byte) 0xe0});
  }

  public static boolean isZip(Source source) {
    return source.startsWith(new byte[] {'P', 'K', 3, 4});
  }
}
