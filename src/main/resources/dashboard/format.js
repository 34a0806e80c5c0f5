// Numbers and times as people read them.

const plain = new Intl.NumberFormat('en');
const rounded = new Intl.NumberFormat('en', { maximumSignificantDigits: 4 });
const compact = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });
const timeOfDay = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium', hourCycle: 'h23' });
const dayAndTime = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short', hourCycle: 'h23' });

export const number = (value) => plain.format(value);

export const count = (value, noun) => `${number(value)} ${noun}${value === 1 ? '' : 's'}`;

/** Amounts of a million and more are nearly always bytes. */
export function amount(resource, value) {
  if (value < 2 ** 20) return rounded.format(value);
  const power = Math.min(5, Math.floor(Math.log2(value) / 10));
  return `${compact.format(value / 1024 ** power)} ${['MiB', 'GiB', 'TiB', 'PiB'][power - 2]}`;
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

/** PLAN_EXPIRED becomes 'Plan expired'. */
export const words = (constant) => capitalized(constant.toLowerCase().replaceAll('_', ' '));
