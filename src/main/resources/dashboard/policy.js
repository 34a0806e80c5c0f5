// A fleet's policy in plain words, and the way to remove the fleet.

import { fleetPath, write } from './api.js';
import { h } from './dom.js';
import { number, sentence, threshold, words } from './format.js';
import { card, facts, link, name } from './parts.js';

const EXECUTIONS = {
  CONFIRMED: 'count as made once they are reported',
  ASSUMED: 'count as made at once',
  SHADOW: 'are only shown',
};

export function policyCard(fleet, { draw }) {
  let failure;

  function askToRemove() {
    const dialog = document.getElementById('removal-dialog');
    dialog.returnValue = '';
    dialog.onclose = () => dialog.returnValue === 'remove' && remove();
    dialog.showModal();
  }

  async function remove() {
    failure = await write('DELETE', fleetPath(fleet)).then(() => null, (error) => error);
    if (failure) draw();
    else location.hash = '';
  }

  return (policy) => card('policy', 'Policy', null,
    h('div.body', summary(policy)),
    h('footer.small', { id: 'removal' }, link('Remove this fleet…', askToRemove),
      failure && h('p.alarm', { role: 'alert' }, sentence(failure.message))));
}

function summary({ triggerAt, repairTo, holdFor, execution, approval, allowStops, maxMovesPerWave, maxMovesPerServer, quietHours = [], survive }) {
  const lasting = /^0\D*$/.test(holdFor) ? '' : `, once that has lasted ${holdFor}`;
  return facts([
    ['Repairs a server', `above ${threshold(triggerAt)}${lasting}`],
    ['Brings it down to', threshold(repairTo)],
    ['Plans', approval ? 'wait for approval' : 'need no approval'],
    ['Moves', [EXECUTIONS[execution], !allowStops && 'never stop a job', maxMovesPerWave > 0 && `at most ${number(maxMovesPerWave)} at once`,
      maxMovesPerServer > 0 && `at most ${number(maxMovesPerServer)} per server`].filter(Boolean).join('; ')],
    ['Quiet hours', quietHours.map(({ from, to, zone, days = [] }) =>
      h('p', `${from} to ${to} ${zone}`, days.length > 0 && ` on ${days.map((day) => words(day.slice(0, 3))).join(', ')}`))],
    ['Should survive', survive && ['the loss of any one ', name(survive)]],
  ]);
}
