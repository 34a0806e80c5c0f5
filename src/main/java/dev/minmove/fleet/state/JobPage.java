package dev.minmove.fleet.state;

import java.util.List;

/** A record about some job slots: a page of neighbouring ones, or an amendment to the pages. */
public interface JobPage {
  boolean amendment();

  int index();

  List<Integer> slots();
}
