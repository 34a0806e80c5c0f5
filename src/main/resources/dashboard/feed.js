// The newest records of a topic, kept fresh by asking only for what came after them.

import { get } from './api.js';
import { h } from './dom.js';
import { sentence } from './format.js';
import { empty } from './parts.js';

const PAGE = 8;
const MOST_KEPT = 200;
const POLL_MILLIS = 2000;

export function feed(path, parameters, draw) {
  let items = [];
  let shown = PAGE;
  let latest, older, failure;
  let polled = -Infinity;
  let queue = Promise.resolve();

  const read = (cursor) => get(path, { ...parameters, limit: PAGE, ...cursor });

  // Reads take turns, and a slow topic does not hold up the rest of the page.
  const enqueue = (task) => {
    queue = queue.then(task).then(() => { failure = null; }, (error) => { failure = error; }).then(draw);
    return queue;
  };

  async function readNewer() {
    // Starting afresh now and then keeps a tab that stays open from growing.
    const after = items.length > shown + MOST_KEPT ? null : latest;
    const page = await read({ after });
    if (after && !page.next) {
      items = [...page.items, ...items];
    } else {
      [items, older] = [page.items, page.next];
    }
    latest = page.latest;
  }

  async function readOlder() {
    shown = Math.min(shown, items.length) + PAGE;
    if (items.length >= shown || !older) return;
    const page = await read({ before: older });
    [items, older] = [[...items, ...page.items], page.next];
  }

  return {
    items: () => items,

    poll() {
      if (performance.now() - polled < POLL_MILLIS) return;
      polled = Infinity;
      enqueue(readNewer).then(() => { polled = performance.now(); });
    },

    view: (row, none) => [
      failure && empty(sentence(failure.message)),
      items.length > 0
        ? h('ol.feed', items.slice(0, shown).map(row))
        : !failure && empty(!latest ? 'Loading…' : older ? 'None lately.' : none),
      (older || items.length > shown) && h('nav.pager', h('button', { onclick: () => enqueue(readOlder) }, 'Show older')),
    ],
  };
}
