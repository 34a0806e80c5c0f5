// A fleet's condition in words: what is wrong, and what minmove is doing about it.

import { clock, count, number } from './format.js';

/** Takes a fleet's status or, with less to say, its entry in the list. Rank 0 needs a person most. */
export function verdict(fleet) {
  const troubles = [
    fleet.overloadedServers > 0 && `${count(fleet.overloadedServers, 'server')} overloaded`,
    fleet.serversToEmpty > 0 && `${count(fleet.serversToEmpty, 'server')} to empty`,
    fleet.unplacedJobs > 0 && `${count(fleet.unplacedJobs, 'job')} without a place`,
  ].filter(Boolean).join('\n');
  const title = troubles || (fleet.servers === 0 ? 'No servers yet' : 'Every server is within capacity');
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
  if (fleet.reasons?.length > 0) {
    const doing = `No full repair was found. ${moving || 'minmove tries again when something changes that could help.'}`;
    const [{ server, reason }] = fleet.reasons;
    const why = server === null ? reason : `On ${server}, ${reason}`;
    return { rank: 0, tone: 'bad', label: 'Cannot repair', title: troubles || 'A rule of the fleet is broken', doing, why, plan: active };
  }
  if (fleet.unresolved > 0 && !fleet.reasons) {
    return { rank: 0, tone: 'bad', label: 'Not repaired', title, doing: moving || 'No plan is under way.' };
  }
  if (moving) return { rank: 3, tone: 'busy', label: 'Repairing', title, doing: moving, plan: active };
  if (troubles || fleet.unresolved > 0 || fleet.heldUntil) {
    return { rank: 2, tone: 'warn', label: 'Waiting', title, doing: whyWaiting(fleet), plan: planIn('SHADOWED') };
  }
  return { rank: 4, tone: 'good', label: 'Healthy', title, doing: 'Nothing needs to move.' };
}

function whyWaiting({ batchOpen, heldUntil, policy }) {
  if (batchOpen) return 'A batch of events is open; planning starts when it ends.';
  if (heldUntil) return `minmove plans at ${clock(heldUntil)} if the load stays this high.`;
  if (policy?.execution === 'SHADOW') return 'Shadow mode: plans are shown, and nothing is moved.';
  return 'No plan is under way.';
}
