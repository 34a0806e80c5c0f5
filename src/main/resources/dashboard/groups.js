// The groups of a fleet, the broken and the relaxed first.

import { fleetPath, get } from './api.js';
import { h } from './dom.js';
import { count, number, sentence } from './format.js';
import { jobList } from './jobs.js';
import { badge, card, icon, name, pager, tag } from './parts.js';

const GROUPS = 5;
/** The daemon goes through every job for this list, so a large fleet is asked less often. */
const PAUSE_FACTOR = 20;

export function groupList(fleet, { refresh }, reveal) {
  const asked = { offset: 0, open: null };
  const members = jobList(fleet, refresh, reveal);
  let shown = null;
  let due = 0;

  function ask(changes) {
    Object.assign(asked, changes);
    due = 0;
    refresh();
  }

  async function load(status) {
    const { offset, open } = asked;
    const start = performance.now();
    if (status.groups === 0) {
      shown = null;
    } else if (start >= due || open !== null || shown?.broken !== status.brokenGroups) {
      const [page, jobs] = await Promise.all([
        get(`${fleetPath(fleet)}/groups`, { offset, limit: GROUPS }),
        open !== null && members.read({ group: open }),
      ]);
      shown = { page, jobs, open, broken: status.brokenGroups };
      if (offset === asked.offset && open === asked.open) due = start + PAUSE_FACTOR * (performance.now() - start);
    }
  }

  function row(group) {
    const open = group.id === shown.open;
    return h('li', { key: group.id },
      h('div.line',
        h('button.disclose', { 'aria-expanded': open, onclick: () => ask({ open: open ? null : group.id }) }, icon('chevron'), name(group.id)),
        group.relaxed ? badge('warn', 'Relaxed', 'quiet') : group.breaches.length > 0 && badge('bad', 'Broken'),
        group.soft && tag('soft'),
        h('span.aside', count(group.jobs, 'job'))),
      h('p.muted', demands(group)),
      group.breaches.map((breach) => h('p', sentence(breach))),
      group.relaxed && h('p.muted', 'It yields, as no full repair was found that keeps it.'),
      open && shown.jobs.total > 0 && h('div.residents', { key: 'members' }, shown.jobs.view()));
  }

  const view = () => shown && card('groups', 'Groups',
    shown.broken > 0 ? badge('bad', `${number(shown.broken)} not kept`) : badge('good', 'All kept'),
    h('ul.feed', shown.page.items.map(row)),
    pager('Pages of groups', shown.page, GROUPS, (offset) => ask({ offset })));

  return { load, view };
}

function demands({ maxPer, together, maxMoving }) {
  const rules = [
    together && 'all on one server',
    ...Object.entries(maxPer).map(([label, most]) => `at most ${number(most)} per ${label}`),
    maxMoving !== null && `at most ${number(maxMoving)} moving at once`,
  ];
  return sentence(rules.filter(Boolean).join(', ') || 'no rules');
}
