/** The feed that follows a snapshot or an export on disk. */
@NullMarked
package dev.minmove.connect.file;

import org.jspecify.annotations.NullMarked;
