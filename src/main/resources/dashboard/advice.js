// What moving jobs cannot mend, which losses the fleet would survive, and which servers to add or give up.

import { h } from './dom.js';
import { amounts, count, number, sentence, some } from './format.js';
import { badge, card, empty, link, listed, more, name } from './parts.js';

const MOST_LISTED = 6;

export function unresolved({ reasons, reasonCount, names }, reveal) {
  if (reasons.length === 0) return null;
  return card('unresolved', 'Not repaired', null,
    h('ul.feed', reasons.slice(0, MOST_LISTED).map(({ server, job, reason }) =>
      h('li',
        h('p.links',
          server !== null && link(listed(server, names.servers), () => reveal.server(server)),
          job !== null && link(['job ', listed(job, names.jobs)], () => reveal.job(job))),
        h('p.muted', reason)))),
    more(MOST_LISTED, reasonCount));
}

export function survival({ survival: answer, policy: { survive: kind }, names }) {
  if (!kind) return null;
  const title = ['Losing one ', name(kind)];
  if (!answer) return card('survival', title, badge('quiet', 'Not tested yet', 'waiting'));
  const { fails, failCount, undecided, undecidedCount } = answer;
  const lost = (domain) => listed(domain, kind === 'server' ? names.servers : {});
  return card('survival', title,
    failCount > 0 ? badge('bad', `${count(failCount, 'loss', 'losses')} not survived`)
      : undecidedCount > 0 ? badge('warn', 'Not decided') : badge('good', 'Survives', 'proved'),
    failCount + undecidedCount === 0 && empty(['Whichever ', name(kind), ' is lost, every job finds a place.']),
    failCount > 0 && h('ul.feed', fails.slice(0, MOST_LISTED).map(({ domain, reason }) =>
      h('li', h('strong', 'Without ', lost(domain)), h('p.muted', sentence(reason))))),
    more(MOST_LISTED, failCount),
    undecidedCount > 0 && h('footer.muted.small',
      'Time ran out before there was an answer for ', name(some(undecided, MOST_LISTED, undecidedCount)), '.'));
}

export function advice({ scaleOut, scaleIn, names }, reveal) {
  return card('advice', 'Scaling advice',
    scaleOut ? scaleOutBadge(scaleOut) : scaleIn && badge('quiet', 'Room to shrink'),
    scaleOut && h('div.body',
      h('p', sentence(scaleOut.summary)),
      scaleOut.add.length > 0 && [
        h('ul.additions', scaleOut.add.map(({ count: added, type }) => h('li',
          h('strong', `+${number(added)} `, name(type.name)),
          h('span.muted', amounts(type.capacity))))),
        h('p', scaleOut.verified
          ? badge('good', 'A full repair was found with these')
          : badge('warn', 'No full repair was found even with these', 'bad')),
      ]),
    scaleIn && h('div.body',
      h('p', sentence(scaleIn.summary)),
      h('p.links', scaleIn.servers.slice(0, 4 * MOST_LISTED).map((server) => link(listed(server, names.servers), () => reveal.server(server)))),
      h('p.muted', 'Drain them to get that plan.')),
    !scaleOut && !scaleIn && empty('No change of size is advised.'));
}

function scaleOutBadge({ add, proved }) {
  if (add.length === 0) return badge('quiet', 'More servers would not help');
  return proved ? badge('warn', 'Add servers', 'bad') : badge('warn', 'Add servers? Not proved to be needed', 'quiet');
}
