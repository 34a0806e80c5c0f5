/** The vHost and vInfo tables of RVTools, as a snapshot. */
@NullMarked
package dev.minmove.format.platform.vmware;

import org.jspecify.annotations.NullMarked;
