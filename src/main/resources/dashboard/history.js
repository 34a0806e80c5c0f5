// Past plans, notices and rejected events, newest first.

import { fleetPath } from './api.js';
import { h } from './dom.js';
import { feed } from './feed.js';
import { count, words } from './format.js';
import { card, icon, name, proof, route, when } from './parts.js';

const TONES = {
  good: ['PLAN_COMPLETED', 'RECOVERED'],
  busy: ['PLAN_ACTIVE'],
  bad: ['UNREPAIRABLE', 'MOVE_FAILED', 'SEARCH_FAILED', 'EVENT_REJECTED', 'PLAN_EXPIRED', 'SCALE_OUT'],
  warn: ['PLAN_AWAITING_APPROVAL', 'APPROVAL_STALE', 'BATCH_TIMED_OUT', 'JOB_SILENT'],
};
const ENDINGS = ['PLAN_COMPLETED', 'PLAN_SUPERSEDED', 'PLAN_EXPIRED', 'PLAN_REJECTED'];

const toneOf = (type) => Object.keys(TONES).find((tone) => TONES[tone].includes(type)) ?? 'quiet';

function section(id, title, source, row, none) {
  return { ...source, view: () => card(id, title, null, source.view(row, none)) };
}

/** Where its notice is not among those loaded, the next plan tells: it supersedes only an unfinished one. */
function endingOf(plan, plans, loadedNotices) {
  const notice = loadedNotices.find((each) => each.plan === plan.id && ENDINGS.includes(each.type));
  if (notice) return notice.type.replace('PLAN_', '').toLowerCase();
  const next = plans[plans.indexOf(plan) - 1];
  return next && (next.supersedes === plan.id ? 'unfinished' : 'completed');
}

export function pastPlans(fleet, noticeFeed, draw) {
  const plans = feed(`${fleetPath(fleet)}/plans`, { brief: true }, draw);
  const row = (plan) => {
    const ending = endingOf(plan, plans.items(), noticeFeed.items());
    return h('li', { key: plan.id },
      h('div.line',
        h('strong', plan.moveCount > 0 ? count(plan.moveCount, 'move') : 'Withdrawal'),
        plan.moveCount > 0 && proof(plan),
        ending && h('span.tag', ending),
        when(plan.time)),
      h('p.muted', plan.cause.summary),
      plan.moveCount > 0 && h('details',
        h('summary', plan.moveCount > plan.moves.length ? `First ${plan.moves.length} moves of ` : 'Moves of ', name(plan.id)),
        h('ul', plan.moves.map((move) => h('li.move', name(move.job), route(move))))));
  };
  return section('plans', 'Plan history', plans, row, 'No plans yet.');
}

export function notices(fleet, draw) {
  const row = ({ type, time, message }) => h('li',
    h(`div.line.${toneOf(type)}`, icon(toneOf(type)), h('strong', words(type)), when(time)),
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
