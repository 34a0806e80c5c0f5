// The top of a fleet's page: what is wrong, what is being done and why, and the load of the whole fleet.

import { h } from './dom.js';
import { amount, count, percent, share } from './format.js';
import { bar, icon, name, shareText } from './parts.js';
import { verdict } from './verdict.js';

export function overview(status) {
  const { tone, label, title, doing, plan, why = plan?.cause } = verdict(status);
  return h('section.card.overview', { id: 'overview', 'aria-label': 'Overview' },
    h(`div.verdict.${tone}`,
      h('p.eyebrow', { role: 'status' }, icon(tone), label),
      h('h1', title),
      h('p.doing', doing),
      why && h('p.muted', h('strong', 'Why: '), why)),
    h('div.shape',
      h('figure',
        h('figcaption', h('strong', size(status)), h('span.muted', 'each server’s fullest resource')),
        skyline(status.profile)),
      resourceMeters(status.resources)));
}

export const size = ({ servers, jobs }) => `${count(servers, 'server')} · ${count(jobs, 'job')}`;

export function skyline(profile) {
  const description = `Servers from the fullest, at ${percent(profile[0] ?? 0)}, to the emptiest, at ${percent(profile.at(-1) ?? 0)}`;
  return h('div.skyline', { role: 'img', 'aria-label': description },
    profile.map((fraction) => h('span', {
      class: fraction > 1 && 'over',
      title: percent(fraction),
      style: `height:${Math.min(fraction, 1.25) * 80}%`,
    })));
}

const resourceMeters = (resources) =>
  h('div.meters', resources.map((resource) => meter(resource.name, resource.load, resource.capacity)));

/** One resource: its load against its capacity, now and after the plan. */
export function meter(resource, load, capacity, plannedLoad = load) {
  const now = share(load, capacity);
  const planned = plannedLoad === load ? null : share(plannedLoad, capacity);
  return h('div.meter',
    h('div.reading',
      h('span.muted', name(resource), ` ${amount(load)} / ${amount(capacity)}`),
      h('span', shareText(now), planned !== null && h('span.planned', icon('arrow', 'after the plan'), percent(planned)))),
    bar(now, planned));
}
