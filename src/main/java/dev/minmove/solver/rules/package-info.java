/**
 * What each placement rule means. A rule is one class that compiles a job's field into a condition
 * on its server or a quota that it shares with others, and words its own reason. The verifier uses
 * none of this.
 */
package dev.minmove.solver.rules;
