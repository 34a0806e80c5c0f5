// Past plans, notices and rejected events, newest first.

import { fleetPath } from './api.js';
import { h } from './dom.js';
import { feed } from './feed.js';
import { count, words } from './format.js';
import { card, icon, link, name, proof, route, tag, when } from './parts.js';

const TONES = {
  good: ['PLAN_COMPLETED', 'RECOVERED', 'SURVIVAL_ASSURED'],
  busy: ['PLAN_ACTIVE'],
  bad: ['UNREPAIRABLE', 'MOVE_FAILED', 'SEARCH_FAILED', 'EVENT_REJECTED', 'PLAN_EXPIRED', 'SCALE_OUT', 'SURVIVAL_AT_RISK', 'FLEET_REFUSED'],
  warn: ['PLAN_AWAITING_APPROVAL', 'APPROVAL_STALE', 'BATCH_TIMED_OUT', 'JOB_SILENT', 'JOB_RETURNED', 'SERVER_WITHOUT_CAPACITY',
    'JOB_WITHOUT_RESOURCE', 'REPAIR_DEFERRED', 'SURVIVAL_UNDECIDED', 'GROUP_RELAXED', 'JOB_IN_UNKNOWN_GROUP'],
};
/** For the types whose own words would puzzle. */
const TITLES = {
  ACKNOWLEDGEMENT_UNEXPECTED: 'Unexpected report of a move',
  APPROVAL_STALE: 'Approval came too late',
  BACKLOG_ENDED: 'Caught up',
  BACKLOG_STARTED: 'Catching up',
  ENGINE_CHANGED: 'minmove was upgraded',
  EVENT_OUTDATED: 'Event came too late',
  GROUP_RELAXED: 'Soft group is not kept',
  JOB_RETURNED: 'Job was put back',
  PLAN_ACTIVE: 'Plan started',
  PLAN_SHADOWED: 'Plan shown, not started',
  PLAN_SUPERSEDED: 'Plan replaced',
  REPAIR_DEFERRED: 'Repair waits for quiet hours to end',
  SCALE_IN: 'Room to shrink',
  SCALE_OUT: 'More servers advised',
  SEARCH_CUT: 'Search ran out of time',
  SURVIVAL_ASSURED: 'Survives any one loss',
  SURVIVAL_AT_RISK: 'Would not survive a loss',
  SURVIVAL_UNDECIDED: 'May not survive a loss',
  UNREPAIRABLE: 'No full repair',
};
const ENDINGS = { PLAN_COMPLETED: 'completed', PLAN_SUPERSEDED: 'replaced', PLAN_EXPIRED: 'expired', PLAN_REJECTED: 'rejected' };

const toneOf = (type) => Object.keys(TONES).find((tone) => TONES[tone].includes(type)) ?? 'quiet';

function section(id, title, source, row, none) {
  return { ...source, view: () => card(id, title, null, source.view(row, none)) };
}

/** Where its notice is not among those loaded, the next plan tells: it supersedes only an unfinished one. */
function endingOf(plan, plans, loadedNotices) {
  const notice = loadedNotices.find((each) => each.plan === plan.id && each.type in ENDINGS);
  if (notice) return ENDINGS[notice.type];
  const next = plans[plans.indexOf(plan) - 1];
  return next && (next.supersedes === plan.id ? 'unfinished' : 'completed');
}

export function pastPlans(fleet, noticeFeed, draw, reveal) {
  const plans = feed(`${fleetPath(fleet)}/plans`, { brief: true }, draw);
  const row = (plan) => {
    const ending = endingOf(plan, plans.items(), noticeFeed.items());
    return h('li', { key: plan.id },
      h('div.line',
        h('strong', plan.moveCount > 0 ? count(plan.moveCount, 'move') : 'Earlier plan withdrawn'),
        plan.moveCount > 0 && proof(plan),
        ending && tag(ending),
        when(plan.time)),
      h('p.muted', plan.cause.summary),
      plan.moveCount > 0 && h('details',
        h('summary', plan.moveCount > plan.moves.length ? `First ${plan.moves.length} moves of ` : 'Moves of ', name(plan.id)),
        h('ul', plan.moves.map((move) => h('li.move', h('span.job', link(name(move.job), () => reveal.job(move.job))), route(move))))));
  };
  return section('plans', 'Plan history', plans, row, 'No plans yet.');
}

export function notices(fleet, draw) {
  const row = ({ type, time, message }) => h('li',
    h(`div.line.${toneOf(type)}`, icon(toneOf(type)), h('strong', TITLES[type] ?? words(type)), when(time)),
    h('p.muted', message));
  return section('notices', 'Notices', feed(`${fleetPath(fleet)}/notices`, { brief: true }, draw), row, 'No notices yet.');
}

/** With a null fleet, those of all fleets and those that name none. */
export function rejectedEvents(fleet, draw) {
  const row = (record) => h('li',
    h('div.line.bad', icon('failed'),
      h('strong', fleet === null && record.fleet !== null ? name(record.fleet) : 'Rejected'), when(record.time)),
    h('p.muted', record.reason),
    record.excerpt && h('code', record.excerpt));
  return section('rejected', 'Rejected events', feed('rejected', { fleet }, draw), row, 'No event has been rejected.');
}
