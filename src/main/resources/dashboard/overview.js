// The top of a fleet's page: what is wrong, what is being done and why, and the load of the whole fleet.

import { meter, scaleOfMeters, shareText, skyline } from './bars.js';
import { h } from './dom.js';
import { count } from './format.js';
import { icon } from './parts.js';
import { verdict } from './verdict.js';

export function overview(status, connections) {
  const { tone, label, title, doing, plan, why = plan?.cause } = verdict(status, connections);
  const totals = status.resources.map(({ name, load, usable }) => ({ resource: name, load, capacity: usable }));
  const scale = scaleOfMeters(totals);
  return h('section.card.overview', { id: 'overview', 'aria-label': 'Overview' },
    h(`div.verdict.${tone}`,
      h('p.eyebrow', { role: 'status' }, icon(tone), label),
      h('h1', title),
      h('p.doing', doing),
      why && h('p.muted', h('strong', 'Why: '), why)),
    h('div.shape',
      h('figure',
        h('figcaption', h('strong', size(status)), status.profile.length > 0 &&
          h('span.muted', 'Each server’s fullest resource, up to ', shareText(status.profile[0]))),
        skyline(status.profile)),
      h('div.meters', { role: 'group', 'aria-label': 'The whole fleet' }, totals.map((total) => meter(total, scale)))));
}

export const size = ({ servers, jobs }) => `${count(servers, 'server')} · ${count(jobs, 'job')}`;
