package dev.minmove.connect;

import dev.minmove.connect.executor.ExecutorSettings;
import dev.minmove.connect.feed.FeedSettings;
import dev.minmove.fleet.event.PolicyPatch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One document of the connection file.
 *
 * @param executor null if nothing is ever to be moved
 */
public record FleetConnection(
    String fleet,
    PolicyPatch policy,
    List<FeedSettings> feeds,
    @Nullable ExecutorSettings executor) {}
