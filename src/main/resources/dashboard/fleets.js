// All fleets at a glance, those that need a person first.

import { fleetPath, get } from './api.js';
import { skyline } from './bars.js';
import { connectionsCard } from './connections.js';
import { h } from './dom.js';
import { count } from './format.js';
import { rejectedEvents } from './history.js';
import { badge, empty, icon, name, pager, searchBox } from './parts.js';
import { size } from './overview.js';
import { verdict } from './verdict.js';

const PAGE = 12;
/** A status costs the daemon more than the list does, so the tiles take turns. */
const STATUSES_PER_LOAD = 4;
const CONDITION = ['overloadedServers', 'serversToEmpty', 'unplacedJobs', 'unresolved', 'activePlan', 'openMoves', 'awaitingApproval',
  'brokenGroups', 'failedLosses'];

export function fleetsPage({ draw }) {
  const rejected = rejectedEvents(null, draw);
  // By fleet, from the oldest to the newest.
  let statuses = new Map();
  let list, connections;
  let query = '';
  let offset = 0;

  const judged = (fleet) => verdict(fleet, connections.filter((connection) => connection.fleet === fleet.id));

  const matching = () => list.fleets
    .filter((fleet) => fleet.id.toLowerCase().includes(query.toLowerCase()))
    .map((fleet) => [judged(fleet).rank, fleet]).sort(([a], [b]) => a - b).map(([, fleet]) => fleet);

  function view() {
    const { fleets } = list;
    const troubled = fleets.filter((fleet) => judged(fleet).tone !== 'good').length;
    const found = matching();
    return [
      h('div.heading',
        h('div', h('h1', 'Fleets'),
          fleets.length > 0 && h('p.muted', `${count(fleets.length, 'fleet')}, ${troubled ? `${troubled} not healthy` : 'all healthy'}`)),
        searchBox('Find a fleet', query, (text) => { [query, offset] = [text, 0]; draw(); })),
      !list.complete && h('p.banner.warn', icon('warn'), 'An instance is starting or does not answer, so some fleets may be missing.'),
      fleets.length === 0
        ? h('div.card.welcome', h('h2', 'No fleets yet'),
          h('p.muted', 'A fleet appears with its first event. Send a snapshot, or an export of your platform:'),
          h('code', 'minmove send FILE'))
        : h('ul.fleets', found.slice(offset, offset + PAGE).map((fleet) => tile(fleet, statuses.get(fleet.id), judged))),
      fleets.length > 0 && found.length === 0 && empty('No fleet has that name.'),
      pager('Pages of fleets', { offset, total: found.length }, PAGE, (to) => { offset = to; draw(); }),
      connectionsCard(connections, { withFleet: true }),
      rejected.view(),
    ];
  }

  async function load() {
    [list, { connections }] = await Promise.all([get('fleets'), get('connections')]);
    rejected.poll();
    const visible = matching().slice(offset, offset + PAGE).map((fleet) => fleet.id);
    statuses = new Map([...statuses].filter(([id]) => visible.includes(id)));
    const due = [...visible.filter((id) => !statuses.has(id)), ...statuses.keys()].slice(0, STATUSES_PER_LOAD);
    await Promise.all(due.map(async (id) => {
      // A fleet that is moving just now keeps its tile, without the chart.
      const status = await get(`${fleetPath(id)}/status`).catch(() => null);
      statuses.delete(id);
      statuses.set(id, status);
    }));
  }

  return { load, view };
}

function tile(fleet, status, judged) {
  // The status says more, but may be some seconds older than the list.
  const current = CONDITION.every((field) => status?.[field] === fleet[field]);
  const { tone, label, title, doing } = judged(current ? status : fleet);
  return h('li', { key: fleet.id },
    h(`a.card.tile.${tone}`, { href: `#${new URLSearchParams({ fleet: fleet.id })}` },
      h('header', h('h2', name(fleet.id)), badge(tone, label)),
      h('p.trouble', title),
      h('p.muted', doing),
      skyline(status?.profile ?? []),
      h('footer.muted.small', size(fleet))));
}
