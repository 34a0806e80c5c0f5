// The plan under way and the one that waits for approval, wave by wave.

import { fleetPath, get, write } from './api.js';
import { bar, scaleFor, shareText } from './bars.js';
import { h } from './dom.js';
import { count, number, sentence, some, words } from './format.js';
import { badge, card, icon, link, listed, name, pager, progress, proof, route, when } from './parts.js';

const MOVES = 8;
const CARDS = {
  ACTIVE: ['plan', 'Active plan'],
  AWAITING_APPROVAL: ['proposal', 'Plan for approval'],
  SHADOWED: ['proposal', 'What minmove would do'],
};
const PROGRESS = {
  WAITING: ['quiet', 'waiting'],
  STOPPED: ['warn', 'pause'],
  UNDER_WAY: ['busy', 'busy'],
  COMPLETED: ['good', 'good'],
  FAILED: ['bad', 'failed'],
  ABANDONED: ['quiet', 'failed'],
};

export function openPlans(fleet, { draw, refresh }, reveal) {
  const planPath = (plan) => `${fleetPath(fleet)}/plans/${encodeURIComponent(plan.id)}`;
  // By plan id: the page of moves that the user chose, and what became of a click on its buttons.
  const chosen = new Map();
  const answers = new Map();
  let shown = [];

  async function load({ plans, names }) {
    const read = await Promise.all(plans.map(async (plan) => {
      const offset = chosen.get(plan.id) ?? Math.floor(Math.min(plan.firstOpenMove, plan.moves - 1) / MOVES) * MOVES;
      const moves = await get(`${planPath(plan)}/progress`, { offset: Math.max(0, offset), limit: MOVES }).catch((error) => {
        // The plan has ended since the status was read.
        if (error.code === 'stale') return null;
        throw error;
      });
      return { plan, moves, names };
    }));
    shown = read.filter(({ moves }) => moves !== null);
  }

  async function decide(plan, action) {
    answers.set(plan.id, { text: 'Sending…', final: true });
    draw();
    try {
      await write('POST', `${planPath(plan)}/${action}`);
      answers.set(plan.id, { text: action === 'approve' ? 'Approval sent.' : 'Rejection sent.', final: true });
    } catch (error) {
      answers.set(plan.id, { text: sentence(error.message), final: false });
    }
    refresh();
  }

  function decision(plan) {
    const answer = answers.get(plan.id);
    // Keyed by plan, so that a key press meant for one plan cannot approve its successor.
    const button = (selector, action, text) => h(selector,
      { key: `${action} ${plan.id}`, 'aria-disabled': answer?.final, onclick: () => answer?.final || decide(plan, action) }, text);
    return h('div.actions', button('button.primary.approve', 'approve', 'Approve plan'), button('button.reject', 'reject', 'Reject'),
      h('span.muted', { role: 'status' }, answer?.text));
  }

  function planCard({ plan, moves, names }) {
    const size = [count(plan.waves, 'wave'), plan.stops > 0 ? count(plan.stops, 'stop') : 'no downtime',
      plan.cost !== plan.moves && `cost ${number(plan.cost)}`].filter(Boolean).join(' · ');
    return card(...CARDS[plan.state], proof(plan),
      h('div.body',
        h('p.size', h('strong', count(plan.moves, 'move')), h('span.muted', size)),
        plan.state === 'ACTIVE' && progress(plan.completedMoves, plan.moves),
        plan.state === 'ACTIVE' && plan.completedMoves === 0 &&
          h('p.muted.small', 'No move has been reported yet. An executor or your own automation makes the moves, one wave at a time.'),
        caveats(plan),
        plan.state === 'AWAITING_APPROVAL' && decision(plan),
        waves(plan, moves, reveal),
        pager('Pages of moves', moves, MOVES, (offset) => { chosen.set(plan.id, offset); refresh(); }),
        effects(plan, names)),
      h('footer.muted.small', name(plan.id), ' · made ', when(plan.time), plan.expiresAt && [' · expires ', when(plan.expiresAt)]));
  }

  return { load, view: () => shown.map(planCard) };
}

/** What the plan does not achieve, said before anybody approves it. */
const caveats = ({ unresolved, relaxed }) => [
  unresolved > 0 && h('p.caveat', `This plan helps, but leaves ${count(unresolved, 'problem')}.`),
  relaxed.length > 0 && h('p.caveat', 'No full repair was found that keeps every soft group, so it relaxes ', name(some(relaxed, 5)), '.'),
];

function waves(plan, { items: moves, names }, reveal) {
  return h('ol.waves', [...new Set(moves.map((move) => move.wave))].map((wave) => {
    const own = moves.filter((move) => move.wave === wave);
    const [tone, stage] = plan.state !== 'ACTIVE' ? ['quiet', null]
      : wave < plan.wave ? ['good', 'finished'] : wave === plan.wave ? ['busy', 'under way'] : ['quiet', 'waiting'];
    return h(`li.${tone}`, { key: wave },
      h('h3', `Wave ${wave}`, stage && h('span.stage', stage)),
      h('ul', own.map((move) => moveRow(move, names, reveal))));
  }));
}

function moveRow(move, names, reveal) {
  const [tone, symbol] = PROGRESS[move.progress];
  return h(`li.move.${tone}`, icon(symbol, words(move.progress)),
    h('span.job', link(listed(move.job, names.jobs), () => reveal.job(move.job)),
      move.stopWave !== null && badge('warn', `stops in wave ${move.stopWave}`, 'pause')),
    route(move, names));
}

function effects({ effects: servers, serversAffected }, names) {
  const scale = scaleFor(servers.flatMap(({ before, after }) => [before, after]));
  const side = (fraction) => h('td', h('div.gauge', bar(fraction, scale), shareText(fraction)));
  return [
    h('table.effects',
      h('caption', 'Effect on each server’s fullest resource'),
      h('thead', h('tr', ['Server', 'Before', 'After'].map((text) => h('th', { scope: 'col' }, text)))),
      h('tbody', servers.map(({ server, before, after }) =>
        h('tr', { key: server }, h('th', { scope: 'row' }, listed(server, names.servers)), side(before), side(after))))),
    serversAffected > servers.length && h('p.muted.small', `and ${count(serversAffected - servers.length, 'more server')}`),
  ];
}
