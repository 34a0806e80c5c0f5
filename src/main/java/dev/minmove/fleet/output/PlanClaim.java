package dev.minmove.fleet.output;

import dev.minmove.solver.Problem;
import dev.minmove.solver.SolveOptions;

/**
 * A recorded plan, with the problems about which it makes its claims.
 *
 * @param problem what its repair must pass the verifier on: the fleet as it stood, with the room
 *     that withdrawn moves held
 * @param options what it must pass the verifier with
 * @param goal what its lower bound, or its claim that there is no repair, is about: a full repair
 *     of this that costs less than the bound refutes the plan
 */
public record PlanClaim(Plan plan, Problem problem, SolveOptions options, Problem goal) {}
