/** The nodes, guests and HA rules of a Proxmox VE cluster, as a snapshot. */
@NullMarked
package dev.minmove.format.platform.proxmox;

import org.jspecify.annotations.NullMarked;
