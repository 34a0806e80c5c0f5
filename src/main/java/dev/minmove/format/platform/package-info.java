/**
 * What platforms say of themselves, as snapshots. Each platform has one mapping, which its export
 * files and its live feed share. This package recognises the files; the mappings are below it.
 */
@NullMarked
package dev.minmove.format.platform;

import org.jspecify.annotations.NullMarked;
