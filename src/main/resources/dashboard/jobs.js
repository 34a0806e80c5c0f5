// A paged list of jobs. An opened job shows its rules, why it stays, and where it could go.

import { fleetPath, get } from './api.js';
import { h } from './dom.js';
import { amounts, count, number, sentence, words } from './format.js';
import { facts, icon, link, listed, name, pager, tag, titled } from './parts.js';

const JOBS = 8;
const MIGRATIONS = { LIVE: 'never stopped', RESTART: 'restarts to move' };
/** What keeps a job from a server, by the rule that the daemon names. */
const OBSTACLES = {
  room: 'No room',
  size: 'Too small',
  state: 'Not active',
  taint: 'Taint',
  label: 'Labels',
  group: 'Group',
};

export function jobList(fleet, refresh, reveal) {
  const path = `${fleetPath(fleet)}/jobs`;
  const asked = { filter: null, offset: 0, open: null, target: '' };

  function ask(changes) {
    Object.assign(asked, changes);
    refresh();
  }

  /** Resolves to how many jobs pass the filter, and a view of the chosen page of them. */
  async function read(filter) {
    if (asked.filter !== JSON.stringify(filter)) Object.assign(asked, { filter: JSON.stringify(filter), offset: 0 });
    const { offset, open, target } = asked;
    const page = await get(path, { ...filter, offset, limit: JOBS });
    const detail = page.items.some((job) => job.id === open) &&
      await get(`${path}/${encodeURIComponent(open)}`, { q: target.trim() }).catch((error) => {
        // The job has gone since the list was read.
        if (error.code === 'not_found') return null;
        throw error;
      });
    const view = () => [
      h('ul.jobs', page.items.map((job) => row(job, page.names, !filter.server, detail?.job?.id === job.id && detail))),
      pager('Pages of jobs', page, JOBS, (to) => ask({ offset: to })),
    ];
    return { total: page.total, view };
  }

  const serverLink = (id, names) => link(listed(id, names.servers), () => reveal.server(id));

  function row(job, names, withServer, detail) {
    return h('li', { key: job.id },
      h('span',
        h('button.disclose', { 'aria-expanded': Boolean(detail), onclick: () => ask({ open: detail ? null : job.id, target: '' }) },
          icon('chevron'), h('span', titled(job.id, job.name))),
        withServer && h('span.muted', job.server === null ? ' has no place' : [' on ', serverLink(job.server, names)]),
        job.pinned && tag('pinned'),
        job.movingTo !== null && h('span.planned', icon('arrow', 'moving to'), listed(job.movingTo, names.servers))),
      h('span.muted', amounts(job.load) || 'no load yet'),
      detail && freedom(detail));
  }

  function freedom({ job, stays, broken, targets, names }) {
    const { servers, open, refused } = targets;
    const narrowed = asked.target.trim() !== '';
    const others = count(servers, narrowed ? 'matching server' : 'other server');
    return h('div.freedom', { key: 'freedom' },
      rules(job),
      broken.map((reason) => h('p.alarm', sentence(reason))),
      stays.map((reason) => h('p.caveat', sentence(reason))),
      h('h3', servers === 0 ? `No ${narrowed ? 'server matches' : 'other server'}`
        : open.count === 0 ? `It fits on none of ${others} now` : `It fits on ${number(open.count)} of ${others} now`),
      open.count > 0 && h('p.links', open.servers.map((id) => serverLink(id, names)),
        open.count > open.servers.length && h('span.muted', `and ${number(open.count - open.servers.length)} more`)),
      facts(refused.map(({ rule, count: total, reasons }) => [
        `${OBSTACLES[rule] ?? words(rule)}: ${number(total)}`,
        [reasons.map(({ server, reason }) => h('p', serverLink(server, names), ` ${reason}`)), total > reasons.length && h('p.muted', `and ${number(total - reasons.length)} more`)],
      ])),
      (narrowed || servers > 1) && h('input', {
        key: 'target', type: 'search', value: asked.target, placeholder: 'Why not on server…', 'aria-label': 'Why not on server',
        autocomplete: 'off', spellcheck: 'false', maxlength: 200, oninput: (event) => ask({ target: event.target.value }),
      }));
  }

  return { read, open: (id) => ask({ open: id, target: '' }) };
}

/** Takes a job as a snapshot writes it, where a field at its default may be left out. */
function rules({ groups = [], antiAffinity, requires = {}, requiresAny = {}, forbids = {}, tolerates = [], migration, moveCost = 1, priority = 0 }) {
  const choices = (byLabel) => Object.entries(byLabel).map(([label, values]) => `${label}=${[values].flat().join(' or ')}`);
  const tags = (texts) => texts.length > 0 && h('span.tags', texts.map((text) => tag(name(text))));
  return facts([
    ['Groups', tags(groups)],
    ['Kept apart from', antiAffinity && ['other jobs of ', name(antiAffinity)]],
    ['Requires', tags([...choices(requires), ...choices(requiresAny)])],
    ['Never on', tags(choices(forbids))],
    ['Tolerates', tags(tolerates)],
    ['Moving', [MIGRATIONS[migration], moveCost !== 1 && `costs ${number(moveCost)}`].filter(Boolean).join(', ')],
    ['Priority', priority !== 0 && number(priority)],
  ]);
}
