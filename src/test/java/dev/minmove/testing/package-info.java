/** Real brokers and real processes for the tests of every package. */
package dev.minmove.testing;
