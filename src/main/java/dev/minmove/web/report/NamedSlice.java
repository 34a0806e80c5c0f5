package dev.minmove.web.report;

import com.fasterxml.jackson.annotation.JsonUnwrapped;

/** A slice, with the names of the servers and jobs that its items mention. */
public record NamedSlice<T>(@JsonUnwrapped Slice<T> slice, GivenNames names) {}
