package dev.minmove.fleet.event;

import dev.minmove.solver.Resources;
import java.util.Map;

/** A kind of server that could be added to a fleet. */
public record ServerType(String name, Resources capacity, Map<String, String> labels) {}
