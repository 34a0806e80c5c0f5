// Chooses the page from the address, and keeps it fresh.

import { askForToken, forgetToken, get, hasToken } from './api.js';
import { h, render } from './dom.js';
import { fleetPage } from './fleet.js';
import { fleetsPage } from './fleets.js';
import { clock, sentence } from './format.js';
import { icon, name } from './parts.js';

const POLL_MILLIS = 1000;
const THEME = 'minmove.theme';

let fleet, page, failure, updated, timer;
let waitingFor = [];
let paused = false;
let loading = false;
let outdated = false;

function navigate() {
  fleet = new URLSearchParams(location.hash.slice(1)).get('fleet');
  page = fleet === null ? fleetsPage({ draw }) : fleetPage(fleet, { draw, refresh });
  failure = updated = null;
  document.title = fleet === null ? 'minmove' : `${fleet} · minmove`;
  refresh();
}

/** One load runs at a time, so a slow answer never overwrites a newer one. */
async function refresh() {
  draw();
  outdated = loading;
  if (loading) return;
  clearTimeout(timer);
  loading = true;
  const hadFailed = failure?.needsToken;
  const asked = page;
  readHoldups();
  const error = await asked.load().then(() => null, (thrown) => thrown);
  if (asked === page) [failure, updated] = [error, error ? updated : Date.now()];
  loading = false;
  if (outdated) return refresh();
  draw();
  if (!failure?.needsToken) timer = setTimeout(poll, POLL_MILLIS);
  else if (!hadFailed || hasToken()) signIn();
}

/** Not awaited with the page, whose own answers are slow just when there is something to say. */
async function readHoldups() {
  const before = String(waitingFor);
  ({ waitingFor } = await get('readiness').catch(() => ({ waitingFor: [] })));
  if (String(waitingFor) !== before) draw();
}

function poll() {
  if (paused || document.hidden) timer = setTimeout(poll, POLL_MILLIS);
  else refresh();
}

async function signIn() {
  const reason = hasToken() ? 'That token was not accepted.' : 'This daemon needs its read or write token.';
  forgetToken();
  if (await askForToken(reason)) refresh();
}

function signOut() {
  forgetToken();
  navigate();
}

function switchTheme() {
  const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  const root = document.documentElement.dataset;
  root.theme = (root.theme ?? system) === 'dark' ? 'light' : 'dark';
  localStorage.setItem(THEME, root.theme);
}

function togglePause() {
  paused = !paused;
  draw();
}

function topBar() {
  const [tone, state] = paused ? ['quiet', 'Paused'] : failure ? ['bad', 'Not live'] : ['good', 'Live'];
  return [
    h('nav', { 'aria-label': 'Breadcrumb' },
      h('a.brand', { href: '#' }, h('img', { src: 'assets/logo.svg', alt: '' }), 'minmove'),
      fleet !== null && [h('a.crumb', { href: '#' }, 'Fleets'), h('span.crumb', { 'aria-current': 'page' }, name(fleet))]),
    h('div.tools',
      h(`span.live.${tone}`, state),
      h('button.plain', { id: 'pause', onclick: togglePause }, icon(paused ? 'play' : 'pause', paused ? 'Resume updates' : 'Pause updates')),
      h('button.plain', { id: 'theme', onclick: switchTheme }, icon('theme', 'Switch between light and dark')),
      hasToken() && h('button', { id: 'sign-out', onclick: signOut }, 'Forget token')),
  ];
}

function failureBanner() {
  return h('p.banner.bad', { id: 'failure', role: 'alert' }, icon('bad'),
    h('span', sentence(failure.message), updated && ` What you see is from ${clock(updated)}.`),
    failure.needsToken && h('button', { onclick: signIn }, 'Enter token'));
}

function draw() {
  render(document.getElementById('top'), topBar());
  render(document.getElementById('page'),
    failure && failureBanner(),
    waitingFor.length > 0 && h('p.banner.warn', { id: 'holdups', role: 'status' }, icon('warn'),
      h('span', h('strong', 'minmove is held up. '), waitingFor.map(sentence).join(' '))),
    updated ? page.view() : !failure && h('p.empty', 'Loading…'));
}

if (localStorage.getItem(THEME)) document.documentElement.dataset.theme = localStorage.getItem(THEME);
addEventListener('hashchange', () => {
  navigate();
  document.getElementById('page').focus();
});
addEventListener('keydown', (event) => {
  if (event.key === '/' && !event.ctrlKey && !event.metaKey && event.target.tagName !== 'INPUT') {
    event.preventDefault();
    document.getElementById('search')?.focus();
  }
});
navigate();
