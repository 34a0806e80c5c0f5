// The page of one fleet.

import { advice, unresolved } from './advice.js';
import { fleetPath, get } from './api.js';
import { h } from './dom.js';
import { notices, pastPlans, rejectedEvents } from './history.js';
import { overview } from './overview.js';
import { openPlans } from './plan.js';
import { serverList } from './servers.js';

export function fleetPage(fleet, app) {
  const servers = serverList(fleet, app);
  const plans = openPlans(fleet, app);
  const noticeFeed = notices(fleet, app.draw);
  const history = [pastPlans(fleet, noticeFeed, app.draw), noticeFeed, rejectedEvents(fleet, app.draw)];
  let status;

  async function load() {
    const [fresh] = await Promise.all([get(`${fleetPath(fleet)}/status`), servers.load()]);
    await plans.load(fresh.plans);
    status = fresh;
    for (const part of history) part.poll();
  }

  const view = () => [
    overview(status),
    h('div.columns',
      h('div.stack.side', plans.view(), unresolved(status), advice(status, servers.find)),
      h('div.stack', servers.view())),
    h('div.history', history.map((part) => part.view())),
  ];

  return { load, view };
}
