// Calls to the daemon. Addresses are relative, so that a proxy may serve it under a prefix.

const TOKEN = 'minmove.token';
const TIMEOUT_MILLIS = 40_000;

export const fleetPath = (fleet) => `fleets/${encodeURIComponent(fleet)}`;

/** Parameters that are null or empty are left out. */
export function get(path, parameters = {}) {
  const given = Object.entries(parameters).filter(([, value]) => value != null && value !== '');
  return call('GET', given.length ? `${path}?${new URLSearchParams(given)}` : path);
}

/** Asks for another token if the present one may not write. */
export async function write(method, path) {
  for (;;) {
    try {
      return await call(method, path);
    } catch (error) {
      if (!error.needsToken || !(await askForToken('This needs the write token.'))) throw error;
    }
  }
}

export const hasToken = () => sessionStorage.getItem(TOKEN) !== null;

export const forgetToken = () => sessionStorage.removeItem(TOKEN);

/** Resolves to whether a token was entered. */
export function askForToken(reason) {
  const dialog = document.getElementById('token-dialog');
  const input = document.getElementById('token');
  document.getElementById('token-reason').textContent = reason;
  input.value = '';
  dialog.returnValue = '';
  if (!dialog.open) dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener('close', () => {
      const entered = dialog.returnValue === 'use';
      if (entered) sessionStorage.setItem(TOKEN, input.value.trim());
      resolve(entered);
    }, { once: true });
  });
}

async function call(method, path) {
  const headers = hasToken() ? { Authorization: `Bearer ${sessionStorage.getItem(TOKEN)}` } : {};
  let response;
  try {
    response = await fetch(`api/v1/${path}`, { method, headers, signal: AbortSignal.timeout(TIMEOUT_MILLIS) });
  } catch {
    throw new Error('minmove does not answer');
  }
  if (response.ok) return response.json();
  const { error } = await response.json().catch(() => ({}));
  throw Object.assign(new Error(error?.message ?? `minmove answered with status ${response.status}`), {
    code: error?.code,
    needsToken: ['unauthorized', 'read_only'].includes(error?.code),
  });
}
