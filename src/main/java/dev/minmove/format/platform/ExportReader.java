package dev.minmove.format.platform;

import dev.minmove.format.text.Source;
import java.util.List;

/** Gathers one platform's export, which may be spread over several files. */
public interface ExportReader {
  /** Reads a file of this platform. */
  void add(Source source);

  /** Returns the platform's words for its servers and its jobs, as a file's name may have them. */
  List<String> parts();

  /** Returns whether both servers and jobs have been read. */
  boolean isWhole();

  /** Returns whether a file that starts like this holds only rules, and no fleet of its own. */
  boolean isSupplement(String head);

  /** Returns the snapshot, or throws if there are no servers to make one of. */
  Conversion convert();
}
