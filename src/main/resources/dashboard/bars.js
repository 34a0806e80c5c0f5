// Load against capacity, drawn to scale. Bars that stand together share one scale, so they can be compared.

import { h } from './dom.js';
import { amount, percent, share } from './format.js';
import { icon, name } from './parts.js';

const LEAST_SCALE = 1.25;
/** Beyond this, one runaway server would flatten all the others. Its bar ends in a point instead. */
const MOST_SCALE = 4;

/** The share of capacity at the end of the track. It grows in steps, so that bars do not twitch with each reading. */
export const scaleFor = (fractions) => Math.min(MOST_SCALE, Math.ceil(Math.max(LEAST_SCALE, ...fractions) * 4) / 4);

const along = (fraction, scale) => `${(100 * Math.min(fraction, scale)) / scale}%`;

const marks = (fraction, scale) => [fraction > 1 && 'over', fraction > scale && 'beyond'].filter(Boolean).join(' ');

/** Load beyond capacity is hatched, and a pin marks the planned load. */
export const bar = (fraction, scale, planned) =>
  h('div.bar', { class: marks(fraction, scale), style: `--capacity:${along(1, scale)}`, 'aria-hidden': true },
    h('span.fill', { style: `width:${along(Math.min(fraction, 1), scale)}` }),
    fraction > 1 && h('span.excess', { style: `width:${along(Math.min(fraction, scale) - 1, scale)}` }),
    planned != null && h('span.pin', { key: 'pin', style: `left:${along(planned, scale)}` }));

export const shareText = (fraction) => h('strong', { class: fraction > 1 && 'alarm' }, percent(fraction));

/** A column for each server, from the fullest down. */
export function skyline(profile) {
  const scale = scaleFor(profile);
  const description = `Servers from the fullest, at ${percent(profile[0] ?? 0)}, to the emptiest, at ${percent(profile.at(-1) ?? 0)}`;
  return h('div.skyline', { role: 'img', 'aria-label': description, style: `--capacity:${along(1, scale)}` },
    profile.map((fraction) =>
      h('span', { class: marks(fraction, scale), title: percent(fraction), style: `height:${along(fraction, scale)}` })));
}

/** One resource: its load against its usable capacity, now and after the plan. */
export function meter({ resource, load, capacity, plannedLoad = load }, scale) {
  const now = share(load, capacity);
  const planned = plannedLoad === load ? null : share(plannedLoad, capacity);
  return h('div.meter',
    h('div.reading',
      h('span.muted', name(resource), ` ${amount(resource, load, capacity)} / ${amount(resource, capacity, load)}`),
      h('span', shareText(now), planned !== null && h('span.planned', icon('arrow', 'after the plan'), percent(planned)))),
    bar(now, scale, planned));
}

export const scaleOfMeters = (readings) =>
  scaleFor(readings.flatMap(({ load, capacity, plannedLoad = load }) => [share(load, capacity), share(plannedLoad, capacity)]));
