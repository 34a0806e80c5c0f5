/** What an audit shows to people: its verdict, one job's story and the HTML page. */
@NullMarked
package dev.minmove.audit.report;

import org.jspecify.annotations.NullMarked;
