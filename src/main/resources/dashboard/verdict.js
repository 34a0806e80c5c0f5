// A fleet's condition in words: what is wrong, and what minmove is doing about it.

import { isAiling } from './connections.js';
import { clock, count, number, threshold } from './format.js';

/** Takes a fleet's status or, with less to say, its entry in the list. Rank 0 needs a person most. */
export function verdict(fleet, connections) {
  const own = condition(fleet);
  const ailing = connections.find(isAiling);
  if (!ailing || own.rank <= 1) return own;
  // Without its feed a fleet only looks healthy, and without its executor it only looks busy.
  const [role, effect] = ailing.role === 'FEED' ? ['Feed', 'What you see may be out of date.'] : ['Executor', 'Moves may not be made.'];
  const state = ailing.state.toLowerCase();
  const doing = `The ${ailing.name} ${role.toLowerCase()} is ${state}. ${effect}`;
  return { rank: 1, tone: 'bad', label: `${role} ${state}`, title: own.title, doing, why: ailing.state === 'FAILING' ? ailing.lastError : null };
}

function condition(fleet) {
  const troubles = [
    fleet.overloadedServers > 0 && `${count(fleet.overloadedServers, 'server')} overloaded`,
    fleet.serversToEmpty > 0 && `${count(fleet.serversToEmpty, 'server')} to empty`,
    fleet.unplacedJobs > 0 && `${count(fleet.unplacedJobs, 'job')} without a place`,
    fleet.brokenGroups > 0 && `${count(fleet.brokenGroups, 'group')} not kept`,
  ].filter(Boolean).join('\n');
  const title = troubles || (fleet.unresolved > 0 || fleet.reasons?.length > 0 ? 'A rule of the fleet is broken' : calm(fleet));
  const planIn = (state) => fleet.plans?.find((plan) => plan.state === state);
  const active = planIn('ACTIVE');
  const moving = fleet.activePlan !== null && (active
    ? `Moving jobs: ${number(active.completedMoves)} of ${count(active.moves, 'move')} done.`
    : `Moving jobs: ${count(fleet.openMoves, 'move')} to go.`);

  if (fleet.awaitingApproval !== null) {
    const plan = planIn('AWAITING_APPROVAL');
    const doing = `A plan${plan ? ` of ${count(plan.moves, 'move')}` : ''} waits for your approval.`;
    return { rank: 1, tone: 'warn', label: 'Needs approval', title, doing, plan };
  }
  // Reasons also stand for what has not been searched yet.
  const deferred = fleet.batchOpen || (fleet.quietUntil && !fleet.scaleOut);
  if (fleet.reasons?.length > 0 && !deferred) return { rank: 0, tone: 'bad', title, plan: active, ...withoutFullRepair(fleet, moving, active) };
  if (fleet.unresolved > 0 && !fleet.reasons) {
    return { rank: 0, tone: 'bad', label: 'Not repaired', title, doing: moving || 'No plan is under way.' };
  }
  if (moving) return { rank: 3, tone: 'busy', label: 'Repairing', title, doing: moving, plan: active };
  if (troubles || fleet.unresolved > 0 || fleet.heldUntil) {
    return { rank: 2, tone: 'warn', title, plan: planIn('SHADOWED'), ...atRest(fleet) };
  }
  if (fleet.failedLosses > 0) {
    const doing = `Nothing needs to move, but ${fleet.policy ? `losing one ${fleet.policy.survive}` : 'one loss'} could leave jobs without a place.`;
    return { rank: 2, tone: 'warn', label: 'At risk', title, doing };
  }
  return { rank: 4, tone: 'good', label: 'Healthy', title, doing: 'Nothing needs to move.' };
}

function calm({ servers, serversOfUnknownCapacity: unknown }) {
  if (servers === 0) return 'No servers yet';
  return unknown > 0 ? `${count(unknown, 'server')} of unknown capacity` : 'Every server is within capacity';
}

/** A search that found no repair has not shown that there is none. */
function withoutFullRepair({ reasons: [{ server, reason }], nextSearch, scaleOut }, moving, active) {
  const proved = scaleOut?.proved || active?.status === 'INFEASIBLE';
  const searching = nextSearch && !proved && !scaleOut;
  const found = proved ? 'No full repair exists.' : `No full repair was found${searching ? ' yet' : ''}.`;
  const next = searching ? `minmove searches again at ${clock(nextSearch)}.` : 'minmove tries again when something changes that could help.';
  return {
    label: moving ? 'Repairing in part' : searching ? 'Still searching' : proved ? 'Cannot repair' : 'No repair found',
    doing: `${found} ${moving || next}`,
    why: server === null || reason.startsWith(`${server} `) ? reason : `On ${server}, ${reason}`,
  };
}

function atRest({ batchOpen, heldUntil, quietUntil, policy, unresolved, overloadedServers, relaxed, plans }) {
  const waiting = (doing) => ({ label: 'Waiting', doing });
  if (batchOpen) return waiting('A batch of events is open; planning starts when it ends.');
  if (quietUntil && (unresolved > 0 || heldUntil)) return { label: 'Quiet hours', doing: `No plan starts before ${clock(quietUntil)}, unless a job loses its place.` };
  if (heldUntil) return waiting(`minmove plans at ${clock(heldUntil)} if the load stays this high.`);
  if (policy?.execution === 'SHADOW' && (unresolved > 0 || plans.length > 0)) return waiting('Shadow mode: plans are shown, and nothing is moved.');
  if (policy && unresolved === 0 && overloadedServers > 0) {
    return { label: 'Tolerated', doing: `The policy repairs a server only above ${threshold(policy.triggerAt)}.` };
  }
  if (unresolved === 0 && relaxed?.length > 0) return { label: 'Relaxed', doing: 'Soft groups yield, as no full repair was found that keeps them.' };
  return waiting('No plan is under way.');
}
