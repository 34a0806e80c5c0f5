// What moving jobs cannot mend, and which servers to add or give up.

import { h } from './dom.js';
import { amounts, capitalized, number } from './format.js';
import { badge, card, empty, name } from './parts.js';

const MOST_LISTED = 6;

export function unresolved({ reasons }) {
  if (reasons.length === 0) return null;
  return card('unresolved', 'Not repaired', null,
    h('ul.feed', reasons.slice(0, MOST_LISTED).map(({ server, job, reason }) =>
      h('li', h('strong', name(server ?? job ?? '')), h('p.muted', reason)))),
    reasons.length > MOST_LISTED && h('footer.muted.small', `and at least ${number(reasons.length - MOST_LISTED)} more`));
}

export function advice({ scaleOut, scaleIn }, reveal) {
  return card('advice', 'Scaling advice',
    scaleOut ? badge('warn', 'Add servers', 'bad') : scaleIn && badge('quiet', 'Room to shrink'),
    scaleOut && h('div.body',
      h('p', capitalized(scaleOut.summary)),
      h('ul.additions', scaleOut.add.map(({ count: added, type }) => h('li',
        h('strong', `+${number(added)} `, name(type.name)),
        h('span.muted', amounts(type.capacity))))),
      scaleOut.add.length > 0 && h('p', scaleOut.verified
        ? badge('good', 'Checked by solving with these servers')
        : badge('warn', 'No full repair was found even with these', 'bad'))),
    scaleIn && h('div.body',
      h('p', capitalized(scaleIn.summary)),
      h('p.links', scaleIn.servers.slice(0, 4 * MOST_LISTED).map((server) =>
        h('button.link', { onclick: () => reveal(server) }, name(server)))),
      h('p.muted', 'Set them to DRAINING to get that plan.')),
    !scaleOut && !scaleIn && empty('No change of size is advised.'));
}
