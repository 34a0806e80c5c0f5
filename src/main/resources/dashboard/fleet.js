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
  const planFeed = pastPlans(fleet, noticeFeed, app.draw);
  const rejectedFeed = rejectedEvents(fleet, app.draw);
  let status;

  async function load() {
    const [fresh] = await Promise.all([get(`${fleetPath(fleet)}/status`), servers.load()]);
    await plans.load(fresh.plans);
    status = fresh;
    for (const feed of [planFeed, noticeFeed, rejectedFeed]) feed.poll();
  }

  // In order of urgency, which is how a narrow screen shows them and how the keyboard reaches them.
  const view = () => [
    overview(status),
    h('div.columns',
      h('div.stack.left', plans.view(), unresolved(status)),
      h('div.stack.right', servers.view()),
      h('div.stack.left', advice(status, servers.find), planFeed.view()),
      h('div.stack.right', noticeFeed.view(), rejectedFeed.view())),
  ];

  return { load, view };
}
