// Small pieces that several views share. Each tone comes with an icon and words as well as a colour.

import { h } from './dom.js';
import { clock, count, number } from './format.js';

const CIRCLE = 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18z';
const ICONS = {
  good: `${CIRCLE}M8 12.5l3 3 5-6`,
  bad: 'M12 4 2.5 20h19zM12 10v4.5M12 17.4v.1',
  warn: `${CIRCLE}M12 7v5l3 2`,
  busy: `${CIRCLE}M8 12h8M13 9l3 3-3 3`,
  quiet: `${CIRCLE}M12 11v5M12 8v.1`,
  failed: `${CIRCLE}M9 9l6 6M15 9l-6 6`,
  waiting: CIRCLE,
  proved: 'M12 3l8 3v6c0 4.5-3.5 7.5-8 9-4.5-1.5-8-4.5-8-9V6zM8.5 12l2.5 2.5 4.5-5',
  search: 'M11 4a7 7 0 1 0 0 14 7 7 0 0 0 0-14zM16 16l5 5',
  chevron: 'M9 6l6 6-6 6',
  arrow: 'M4 12h16M14 6l6 6-6 6',
  theme: 'M20 14.5A8.5 8.5 0 0 1 9.5 4 8.5 8.5 0 1 0 20 14.5z',
  pause: 'M9 6v12M15 6v12',
  play: 'M8 5v14l11-7z',
};

export const icon = (name, label) => h('svg.icon',
  { viewBox: '0 0 24 24', role: label && 'img', 'aria-label': label, 'aria-hidden': !label },
  h('path', { d: ICONS[name] }));

export const badge = (tone, text, symbol = tone) => h(`span.badge.${tone}`, icon(symbol), text);

/** An id, isolated so that right-to-left characters in it cannot reorder the text around it. */
export const name = (id) => h('bdi.name', id);

/** An id with the name that it was given, if any. */
export const titled = (id, given) => (given && given !== id ? [name(given), ' ', h('span.id', name(id))] : name(id));

/** Looks an id up in the `names` of a reply. Ids such as 'constructor' must not find what every object inherits. */
export const listed = (id, names = {}) => titled(id, Object.hasOwn(names, id) && names[id]);

export const link = (content, follow) => h('button.link', { onclick: follow }, content);

export const tag = (...content) => h('span.tag', content);

export const route = ({ from, to }, names) => h('span.route.muted',
  from === null ? 'no place' : h('span', listed(from, names?.servers)), icon('arrow', 'to'), h('span', listed(to, names?.servers)));

/** Terms with their values. Those without a value are left out. */
export function facts(pairs) {
  const given = pairs.filter(([, value]) => value && value.length !== 0);
  return given.length > 0 && h('dl.terms', given.map(([term, value]) => [h('dt', term), h('dd', value)]));
}

export const when = (time) => h('time', { datetime: time, title: time }, clock(time));

export const empty = (text) => h('p.empty', text);

export const card = (id, title, aside, ...body) => h('section.card', { id, 'aria-labelledby': `${id}-title` },
  h('header', h('h2', { id: `${id}-title` }, title), aside), body);

export const progress = (done, total) => h('div.progress',
  { role: 'progressbar', 'aria-label': 'Moves done', 'aria-valuenow': done, 'aria-valuemax': total },
  h('span', { style: `width:${(100 * done) / Math.max(1, total)}%` }));

/** How close to the minimum a repair is known to be. */
export function proof({ status, cost, lowerBound, relaxed = [] }) {
  const yielding = relaxed.length > 0 ? `, with ${count(relaxed.length, 'group')} relaxed` : '';
  if (status === 'OPTIMAL') return badge(yielding ? 'warn' : 'good', `Proved minimal${yielding}`, 'proved');
  if (status === 'FEASIBLE') return badge('quiet', `Cost at most ${number(cost - lowerBound)} above the minimum${yielding}`);
  return badge('bad', status === 'INFEASIBLE' ? 'Partial: no full repair exists' : 'Partial: no full repair found');
}

export function pager(label, { offset, total }, size, goTo) {
  if (total <= size && offset === 0) return null;
  // aria-disabled, as a disabled button would lose the keyboard's focus.
  const step = (text, target, possible) =>
    h('button', { 'aria-disabled': !possible, onclick: () => possible && goTo(target) }, text);
  return h('nav.pager', { 'aria-label': label },
    h('span.muted', `${number(Math.min(total, offset + 1))}–${number(Math.min(total, offset + size))} of ${number(total)}`),
    step('Previous', Math.max(0, offset - size), offset > 0),
    step('Next', offset + size, offset + size < total));
}

export const more = (shown, total) => total > shown && h('footer.muted.small', `and ${number(total - shown)} more`);

export const searchBox = (label, value, search) => h('label.search', icon('search'),
  h('input', {
    id: 'search', type: 'search', value, placeholder: label, 'aria-label': label, 'aria-keyshortcuts': '/',
    autocomplete: 'off', spellcheck: 'false', maxlength: 200, oninput: (event) => search(event.target.value),
  }),
  h('kbd', { 'aria-hidden': true }, '/'));
