package dev.minmove.format.csv;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The columns that name servers and jobs. Where a table has several, the servers' id is in the one
 * that the jobs refer to. A column that is not there is -1.
 */
record TableJoin(int serverId, int serverName, int jobId, int jobName, int jobServer) {
  /** Decides on the columns, and claims all that name rows. */
  static TableJoin of(Sheet servers, Sheet jobs) {
    List<Integer> keys =
        servers.columns(ColumnRole.ID, ColumnRole.SERVER, ColumnRole.NAME, ColumnRole.ADDRESS);
    if (keys.isEmpty()) {
      throw servers.fault(-1, "a servers table needs a column named id or server");
    }
    List<Integer> candidates = new ArrayList<>(keys);
    servers.unread().stream()
        .filter(
            column ->
                !keys.contains(column)
                    && servers.holdsWords(column)
                    && servers.identifiesRows(column))
        .forEach(candidates::add);
    List<Integer> references = jobs.columns(ColumnRole.SERVER);
    boolean guessed = references.isEmpty();
    if (guessed) {
      references =
          jobs.unread().stream()
              .filter(
                  column ->
                      !jobs.columns(ColumnRole.ID, ColumnRole.JOB, ColumnRole.NAME).contains(column)
                          && jobs.holdsWords(column))
              .toList();
    }
    int serverId = keys.get(0);
    int jobServer = jobs.column(ColumnRole.SERVER);
    long most = 0;
    for (int key : guessed ? keys : candidates) {
      Set<String> ids = servers.cells(key).collect(Collectors.toSet());
      for (int reference : references) {
        long matches = jobs.cells(reference).filter(ids::contains).count();
        if (matches > most) {
          most = matches;
          serverId = key;
          jobServer = reference;
        }
      }
    }
    if (guessed && jobServer >= 0) {
      jobs.warn(jobServer, "holds the servers' ids, so it is read as the job's server");
    } else if (guessed) {
      refuseHiddenServers(jobs, references);
    }
    int jobId = jobColumn(jobs, "a jobs table needs one column named id or job");
    TableJoin join =
        new TableJoin(
            serverId,
            other(servers.columns(ColumnRole.NAME, ColumnRole.SERVER), serverId),
            jobId,
            other(jobs.columns(ColumnRole.NAME, ColumnRole.JOB), jobId),
            jobServer);
    keys.forEach(servers::claim);
    servers.claim(serverId);
    jobs.columns(ColumnRole.SERVER).forEach(jobs::claim);
    jobs.claim(jobServer);
    return join;
  }

  /** Without a server column every job would pass for new, if that column has another name. */
  private static void refuseHiddenServers(Sheet jobs, List<Integer> wordColumns) {
    if (!wordColumns.isEmpty()) {
      throw jobs.fault(
          wordColumns.get(0),
          "holds words that are no server's id, in a table without a server column; add that column, empty if the jobs are new");
    }
  }

  /** Returns the column of the jobs' ids, and claims all that name jobs. */
  static int jobColumn(Sheet sheet, String ifNone) {
    List<Integer> keys = sheet.columns(ColumnRole.ID, ColumnRole.JOB, ColumnRole.NAME);
    if (keys.isEmpty()) {
      throw sheet.fault(-1, ifNone);
    }
    keys.forEach(sheet::claim);
    sheet.columns(ColumnRole.ADDRESS).forEach(sheet::claim);
    return keys.stream()
        .filter(key -> sheet.cells(key).count() == sheet.rows().size())
        .findFirst()
        .orElse(keys.get(0));
  }

  private static int other(List<Integer> columns, int taken) {
    return columns.stream().filter(column -> column != taken).findFirst().orElse(-1);
  }
}
