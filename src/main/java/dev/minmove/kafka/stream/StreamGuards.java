package dev.minmove.kafka.stream;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * What the stream's clients take from the daemon around them.
 *
 * @param lapses counts the times that the local stores have been out of touch for too long
 * @param registryOutage hears why events wait for the schema registry, and nothing once they go on
 */
public record StreamGuards(
    OffsetBackup offsets, LongSupplier lapses, Consumer<Optional<String>> registryOutage) {}
