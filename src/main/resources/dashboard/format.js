// Numbers and times as people read them.

const BYTES = /mem|ram|disk|storage|swap|hugepages|bytes/i;
const LEAST_BYTES = 8 * 2 ** 20;
const UNITS = ['bytes', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB'];

const plain = new Intl.NumberFormat('en');
const rounded = new Intl.NumberFormat('en', { maximumSignificantDigits: 3, maximumFractionDigits: 0, roundingPriority: 'morePrecision' });
const timeOfDay = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium', hourCycle: 'h23' });
const dayAndTime = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short', hourCycle: 'h23' });

export const number = (value) => plain.format(value);

export const count = (value, noun, plural = `${noun}s`) => `${number(value)} ${value === 1 ? noun : plural}`;

/** As in 'a, b, c and 4 more'. */
export const some = (texts, most, total = texts.length) =>
  texts.slice(0, most).join(', ') + (total > most ? ` and ${number(total - most)} more` : '');

/** A policy's fraction of capacity, which may differ by resource: '90%', or 'cpu 150%, mem 80%'. */
export const threshold = (value) => (typeof value === 'number'
  ? `${rounded.format(value * 100)}%`
  : Object.entries(value).map(([resource, fraction]) => `${resource} ${threshold(fraction)}`).join(', '));

/** Bytes are known by name and size, as in ShownAmounts. A part is in bytes if its whole is. */
export function amount(resource, value, whole = value) {
  if (Math.max(value, whole) < LEAST_BYTES || !BYTES.test(resource)) return rounded.format(value);
  if (value === 0) return '0';
  const power = Math.max(0, Math.min(UNITS.length - 1, Math.floor(Math.log2(value) / 10)));
  return `${rounded.format(value / 1024 ** power)} ${UNITS[power]}`;
}

/** As in 'cpu 4 · mem 56 GiB'. */
export const amounts = (byResource) =>
  Object.entries(byResource).map(([resource, value]) => `${resource} ${amount(resource, value)}`).join(' · ');

export const share = (load, capacity) => (load === 0 ? 0 : load / capacity);

/** Never shows a load above capacity as 100%. */
export function percent(fraction) {
  if (fraction >= 10) return '>999%';
  return `${Math.max(Math.round(fraction * 100), fraction > 1 ? 101 : 0)}%`;
}

export function clock(time) {
  const date = new Date(time);
  return (date.toDateString() === new Date().toDateString() ? timeOfDay : dayAndTime).format(date);
}

export const capitalized = (text) => text.replace(/^./, (first) => first.toUpperCase());

export const sentence = (text) => capitalized(/[.!?]$/.test(text) ? text : `${text}.`);

/** PLAN_EXPIRED becomes 'Plan expired'. */
export const words = (constant) => capitalized(constant.toLowerCase().replaceAll('_', ' '));
