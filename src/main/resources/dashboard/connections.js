// How each feed and executor is doing, whichever instance runs it.

import { h } from './dom.js';
import { count, sentence } from './format.js';
import { badge, card, more, name, when } from './parts.js';

const MOST_LISTED = 12;
const STATES = {
  FAILING: ['bad', 'Failing'],
  STOPPED: ['bad', 'Stopped', 'failed'],
  STARTING: ['quiet', 'Starting', 'waiting'],
  OK: ['good', 'Working'],
};

export const isAiling = ({ state }) => state === 'FAILING' || state === 'STOPPED';

export function connectionsCard(connections, { withFleet }) {
  if (connections.length === 0) return null;
  const worstFirst = connections.toSorted((a, b) => isAiling(b) - isAiling(a));
  return card('connections', 'Connections', null,
    h('ul.feed', worstFirst.slice(0, MOST_LISTED).map((connection) => row(connection, withFleet))),
    more(MOST_LISTED, connections.length));
}

function row(connection, withFleet) {
  const { fleet, role, name: own, state, instance, lastSuccess, lastError, lastErrorAt, failures } = connection;
  return h('li', { key: JSON.stringify([fleet, role, own]) },
    h('div.line',
      h('strong', withFleet && [name(fleet), ': '], name(own), ` ${role.toLowerCase()}`),
      badge(...STATES[state]),
      h('span.aside', lastSuccess ? ['last worked ', when(lastSuccess)] : role === 'FEED' ? 'no answer yet' : 'no move yet')),
    lastError && h('p', { class: state !== 'FAILING' && 'muted' }, 'Last error', lastErrorAt && [' at ', when(lastErrorAt)], ': ', sentence(lastError)),
    h('p.muted.small', state === 'STOPPED' ? 'Last ran on ' : 'Runs on ', name(instance), failures > 0 && ` · ${count(failures, 'failure')}`));
}
