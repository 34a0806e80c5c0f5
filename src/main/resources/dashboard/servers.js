// The servers, worst first, and the search for a server or job. The daemon sorts, filters and
// pages, so the page is as small for ten thousand servers as for twenty.

import { fleetPath, get } from './api.js';
import { meter, scaleOfMeters } from './bars.js';
import { h } from './dom.js';
import { amounts, count, number } from './format.js';
import { jobList } from './jobs.js';
import { badge, card, empty, facts, icon, name, pager, searchBox, tag, titled } from './parts.js';

const SERVERS = 12;
const TROUBLES = {
  DOWN: ['bad', 'Down'],
  OVERLOADED: ['bad', 'Overloaded'],
  DRAINING: ['warn', 'Draining'],
  UNRESOLVED: ['bad', 'Not repaired'],
  CAPACITY_UNKNOWN: ['warn', 'Capacity unknown', 'quiet'],
};

export function serverList(fleet, { refresh }) {
  const asked = { query: '', offset: 0, open: null };
  const reveal = {
    server: (id) => show(id, id),
    job(id) {
      show(id, null);
      matches.open(id);
    },
  };
  const matches = jobList(fleet, refresh, reveal);
  const residents = jobList(fleet, refresh, reveal);
  let shown;

  function ask(changes) {
    Object.assign(asked, changes);
    refresh();
  }

  function show(query, open) {
    ask({ query, open, offset: 0 });
    document.getElementById('search').focus();
  }

  async function load() {
    const { query, offset, open } = asked;
    const q = query.trim();
    const [servers, found, living] = await Promise.all([
      get(`${fleetPath(fleet)}/servers`, { q, offset, limit: SERVERS }),
      q !== '' && matches.read({ q }),
      open !== null && residents.read({ server: open }),
    ]);
    shown = { q, servers, found, living, open };
  }

  function row(server, scale) {
    const open = server.id === shown.open;
    return h('li.server', { key: server.id, class: server.trouble && 'troubled' },
      h('div.identity',
        h('button.disclose', { 'aria-expanded': open, onclick: () => ask({ open: open ? null : server.id }) },
          icon('chevron'), h('span', titled(server.id, server.name))),
        h('div.facts', condition(server), h('span.muted', count(server.jobs, 'job')))),
      server.capacityKnown
        ? h('div.meters', readings(server).map((reading) => meter(reading, scale)))
        : h('p.muted.small', amounts(server.load) && `${amounts(server.load)}. `, 'Its jobs stay, and it takes none, until its capacity is given.'),
      open && h('div.residents', { key: 'residents' }, description(server),
        shown.living.total === 0 ? empty('No jobs.') : shown.living.view()));
  }

  function view() {
    const { q, servers, found } = shown;
    const scale = scaleOfMeters(servers.items.filter((server) => server.capacityKnown).flatMap(readings));
    return card('servers', ['Servers ', h('span.muted', 'worst first')],
      searchBox('Find a server or job', asked.query, (query) => ask({ query, open: null, offset: 0 })),
      found && found.total > 0 && h('div.matches', { id: 'matches' }, h('h3', count(found.total, 'matching job')), found.view()),
      servers.total > 0
        ? h('ul.servers', servers.items.map((server) => row(server, scale)))
        : empty(q ? `No server matches${found.total ? '' : ', and no job'}.` : 'No servers yet.'),
      servers.total > 0 && legend(),
      pager('Pages of servers', servers, SERVERS, (offset) => ask({ offset })));
  }

  return { load, view, reveal };
}

const readings = ({ load, usable, plannedLoad }) => Object.keys(load).map((resource) =>
  ({ resource, load: load[resource], capacity: usable[resource], plannedLoad: plannedLoad[resource] }));

const legend = () => h('p.legend.muted.small', { 'aria-hidden': true },
  h('span.tick', 'usable capacity'), h('span.hatch', 'above it'), h('span.diamond', 'after the plan'));

function condition({ trouble, state, taints }) {
  return [
    trouble && badge(...TROUBLES[trouble]),
    state !== 'ACTIVE' && state !== trouble && tag(state.toLowerCase()),
    taints.length > 0 && tag(count(taints.length, 'taint')),
  ];
}

/** Shows how the usable capacity comes about, where it is not simply the capacity. */
function description({ labels, taints, capacity, reserved, overcommit, usable }) {
  const tags = (texts) => texts.length > 0 && h('span.tags', texts.map((text) => tag(name(text))));
  const factors = Object.entries(overcommit).map(([resource, factor]) => `${resource} × ${number(factor)}`).join(' · ');
  const derived = factors !== '' || amounts(reserved) !== '';
  return facts([
    ['Labels', tags(Object.entries(labels).map(([key, value]) => `${key}=${value}`))],
    ['Taints', tags(taints)],
    ['Capacity', derived && amounts(capacity)],
    ['Reserved', amounts(reserved)],
    ['Overcommit', factors],
    ['Usable', derived && amounts(usable)],
  ]);
}
