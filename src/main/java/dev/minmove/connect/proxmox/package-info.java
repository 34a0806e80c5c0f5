/** The feed and the executor for a Proxmox VE cluster, over its HTTP API. */
@NullMarked
package dev.minmove.connect.proxmox;

import org.jspecify.annotations.NullMarked;
