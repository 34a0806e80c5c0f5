package dev.minmove.fleet.inventory;

import dev.minmove.fleet.state.SavedRecords;
import dev.minmove.fleet.state.StateChange;
import dev.minmove.fleet.state.StateKey;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.state.StateRecord.JobTimes;
import dev.minmove.fleet.state.StateRecord.Readings;
import dev.minmove.fleet.state.StateRecord.Removal;
import dev.minmove.fleet.state.StateRecord.StoredGroup;
import dev.minmove.fleet.state.StateRecord.StoredJob;
import dev.minmove.fleet.state.StateRecord.StoredServer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An inventory as stored records, and back. */
public final class InventoryRecords {
  private final Inventory inventory;
  private final Observations observations;
  private final PagedStore<Readings> readings;

  InventoryRecords(Inventory inventory, PagedStore<Readings> readings) {
    this.inventory = inventory;
    this.readings = readings;
    observations = inventory.observations();
  }

  /** Takes over from the engine before this one, which kept fewer facts and judged otherwise. */
  public void upgrade() {
    observations.nameAll();
    inventory.health().touchAll();
    inventory
        .servers()
        .forEach(server -> inventory.setUntold(server, inventory.health().lacksCapacity(server)));
  }

  public @Nullable StateRecord saveServer(int slot) {
    ServerEntry server = inventory.servers().find(slot);
    return server == null ? null : server.save();
  }

  public @Nullable StateRecord saveJob(int slot) {
    JobEntry job = inventory.jobs().find(slot);
    return job == null ? null : job.save();
  }

  /** Returns the records that are kept in pages, whole. */
  public List<StateRecord> pages() {
    List<StateRecord> pages = new ArrayList<>(readings.pages());
    pages.addAll(observations.store().pages());
    return pages;
  }

  /** Returns what brings those up to date in the store, and takes it to be stored. */
  public List<StateChange> takePageChanges() {
    List<StateChange> changes = new ArrayList<>(readings.takeChanges());
    changes.addAll(observations.store().takeChanges());
    return changes;
  }

  /** Returns the keys that they have in the store. */
  public List<StateKey> storedPageKeys() {
    return Stream.concat(readings.storedKeys(), observations.store().storedKeys()).toList();
  }

  /** Fills an empty inventory, as if no move were planned. */
  public void restore(SavedRecords saved) {
    for (StoredServer stored : saved.all(StoredServer.class)) {
      ServerEntry entry = inventory.addServer(stored.slot(), stored.id());
      entry.hotSince = stored.hotSince();
      entry.times = observations.share(FactTimes.restore(stored.times()));
      entry.sources = observations.share(stored.sources());
      inventory.setUntold(entry, stored.untold());
      if (stored.known()) {
        inventory.describe(entry, stored.toServer());
      }
    }
    inventory.groups().restore(saved.all(StoredGroup.class));
    for (StoredJob stored : saved.all(StoredJob.class)) {
      JobEntry job = inventory.addJob(stored.slot(), stored.id());
      inventory.groups().assign(job, JobRules.declaredBy(stored.toJob()));
      job.movedAt = stored.movedAt();
      job.moved = stored.moved();
      job.sources = observations.share(stored.sources());
      ServerEntry server = inventory.servers().find(stored.server());
      inventory.place(job, server, stored.stopped() ? null : server, stored.stopped());
      for (JobWarning warning : JobWarning.values()) {
        inventory.jobWarnings().set(job, warning, (stored.untold() & warning.bit) != 0);
      }
    }
    inventory.loads().restore(saved.all(Readings.class));
    observations.restore(saved.all(JobTimes.class));
    inventory.removals().restore(saved.all(Removal.class));
  }
}
