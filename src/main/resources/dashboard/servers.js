// The servers, worst first, and the search for a server or job. The daemon sorts, filters and
// pages, so the page is as small for ten thousand servers as for twenty.

import { fleetPath, get } from './api.js';
import { meter, scaleOfMeters } from './bars.js';
import { h } from './dom.js';
import { amounts, count, words } from './format.js';
import { badge, card, empty, icon, name, pager, searchBox } from './parts.js';

const SERVERS = 12;
const JOBS = 8;

export function serverList(fleet, { refresh }) {
  const path = fleetPath(fleet);
  const asked = { query: '', offset: 0, matchOffset: 0, open: null, jobOffset: 0 };
  let shown;

  function ask(changes) {
    Object.assign(asked, changes);
    refresh();
  }

  const find = (query, open = null) => ask({ query, open, offset: 0, matchOffset: 0, jobOffset: 0 });

  async function load() {
    const { query, offset, matchOffset, open, jobOffset } = asked;
    const q = query.trim();
    const [servers, matches, residents] = await Promise.all([
      get(`${path}/servers`, { q, offset, limit: SERVERS }),
      q !== '' && get(`${path}/jobs`, { q, offset: matchOffset, limit: JOBS }),
      open !== null && get(`${path}/jobs`, { server: open, offset: jobOffset, limit: JOBS }),
    ]);
    shown = { q, servers, matches, residents, open };
  }

  function jobTable(page, goTo, withServer) {
    const place = (server) => (server === null ? 'no place' : h('button.link', { onclick: () => reveal(server) }, name(server)));
    return [
      h('ul.jobs', page.items.map((job) => h('li', { key: job.id },
        h('span', name(job.id), withServer && h('span.muted', ' on ', place(job.server)),
          job.pinned && h('span.tag', 'pinned'),
          job.movingTo !== null && h('span.planned', icon('arrow', 'moving to'), name(job.movingTo))),
        h('span.muted', amounts(job.load) || 'no load yet')))),
      pager('Pages of jobs', page, JOBS, goTo),
    ];
  }

  function reveal(server) {
    find(server, server);
    document.getElementById('search').focus();
  }

  function row(server, scale) {
    const open = server.id === shown.open;
    const labels = Object.entries(server.labels).map(([key, value]) => h('span.tag', `${key}=${value}`));
    return h('li.server', { key: server.id, class: server.trouble && 'troubled' },
      h('div.identity',
        h('button.disclose', { 'aria-expanded': open, onclick: () => ask({ open: open ? null : server.id, jobOffset: 0 }) },
          icon('chevron'), name(server.id)),
        h('div.facts', condition(server), h('span.muted', count(server.jobs, 'job')))),
      h('div.meters', readings(server).map((reading) => meter(reading, scale))),
      open && h('div.residents', { key: 'residents' }, labels.length > 0 && h('p', labels),
        shown.residents.total === 0 ? empty('No jobs.') : jobTable(shown.residents, (to) => ask({ jobOffset: to }), false)));
  }

  function view() {
    const { q, servers, matches } = shown;
    const scale = scaleOfMeters(servers.items.flatMap(readings));
    return card('servers', ['Servers ', h('span.muted', 'worst first')], searchBox('Find a server or job', asked.query, find),
      matches && matches.total > 0 && h('div.matches', { id: 'matches' },
        h('h3', count(matches.total, 'matching job')), jobTable(matches, (to) => ask({ matchOffset: to }), true)),
      servers.total > 0
        ? h('ul.servers', servers.items.map((server) => row(server, scale)))
        : empty(q ? `No server matches${matches.total ? '' : ', and no job'}.` : 'No servers yet.'),
      servers.total > 0 && legend(),
      pager('Pages of servers', servers, SERVERS, (offset) => ask({ offset })));
  }

  return { load, view, find: reveal };
}

const readings = ({ load, capacity, plannedLoad }) => Object.keys(load).map((resource) =>
  ({ resource, load: load[resource], capacity: capacity[resource], plannedLoad: plannedLoad[resource] }));

const legend = () => h('p.legend.muted.small', { 'aria-hidden': true },
  h('span.tick', 'capacity'), h('span.hatch', 'above capacity'), h('span.diamond', 'after the plan'));

function condition({ trouble, state }) {
  return [
    trouble && badge(trouble === 'DRAINING' ? 'warn' : 'bad', words(trouble)),
    state !== 'ACTIVE' && state !== trouble && h('span.tag', state.toLowerCase()),
  ];
}
