// The page of one fleet.

import { advice, survival, unresolved } from './advice.js';
import { fleetPath, get } from './api.js';
import { connectionsCard } from './connections.js';
import { h } from './dom.js';
import { groupList } from './groups.js';
import { notices, pastPlans, rejectedEvents } from './history.js';
import { overview } from './overview.js';
import { openPlans } from './plan.js';
import { policyCard } from './policy.js';
import { serverList } from './servers.js';

export function fleetPage(fleet, app) {
  const servers = serverList(fleet, app);
  const { reveal } = servers;
  const plans = openPlans(fleet, app, reveal);
  const groups = groupList(fleet, app, reveal);
  const policy = policyCard(fleet, app);
  const noticeFeed = notices(fleet, app.draw);
  const planFeed = pastPlans(fleet, noticeFeed, app.draw, reveal);
  const rejectedFeed = rejectedEvents(fleet, app.draw);
  let status, connections;

  async function load() {
    const [fresh, connected] = await Promise.all([get(`${fleetPath(fleet)}/status`), get('connections', { fleet }), servers.load()]);
    await Promise.all([plans.load(fresh), groups.load(fresh)]);
    [status, { connections }] = [fresh, connected];
    for (const feed of [planFeed, noticeFeed, rejectedFeed]) feed.poll();
  }

  // In order of urgency, which is how a narrow screen shows them and how the keyboard reaches them.
  const view = () => [
    overview(status, connections),
    h('div.columns',
      h('div.stack.left', plans.view(), unresolved(status, reveal)),
      h('div.stack.right', servers.view()),
      h('div.stack.left', connectionsCard(connections, { withFleet: false }), groups.view(), survival(status), advice(status, reveal), planFeed.view()),
      h('div.stack.right', noticeFeed.view(), rejectedFeed.view(), policy(status.policy))),
  ];

  return { load, view };
}
