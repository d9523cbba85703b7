// Turns values into words. Amounts stay text throughout, so that none is ever rounded.

/** '1234567.5' becomes '1,234,567.5'. Anything but a plain decimal is left as it is. */
export function grouped(amount) {
  const parts = /^(-?)(\d+)(\.\d+)?$/.exec(String(amount));
  return parts ? parts[1] + parts[2].replace(/\B(?=(\d{3})+$)/g, ',') + (parts[3] ?? '') : String(amount);
}

/** For words with amounts among them, such as '150000 USD'. */
export const money = (words) => words.split(' ').map(grouped).join(' ');

export const count = (number, noun) => `${grouped(number)} ${noun}${String(number) === '1' ? '' : 's'}`;

/** Only a plain word gets a capital, since a message may begin with a path. */
export const sentence = (text) =>
  text.replace(/^[a-z](?=[a-z]*( |$))/, (first) => first.toUpperCase()) + (/[.?!…]$/.test(text) ? '' : '.');

export const spaced = (word) => word.toLowerCase().replaceAll('_', ' ');

export const day = (iso) => iso.slice(0, 10);

export const clock = (iso) => iso.slice(11, 19);

export const milliseconds = (iso) => (/\.(\d{3})/.exec(iso) ?? [, '000'])[1];

export const moment = (iso) => `${day(iso)} ${clock(iso)} UTC`;

export function duration(seconds) {
  const figures = (number) => String(Number(number.toPrecision(3)));
  if (seconds === 0) {
    return '0';
  }
  if (seconds < 0.0009995) {
    return `${figures(seconds * 1e6)} µs`;
  }
  if (seconds < 0.9995) {
    return `${figures(seconds * 1e3)} ms`;
  }
  if (seconds < 60) {
    return `${figures(seconds)} s`;
  }
  const minutes = Math.floor(seconds / 60);
  return minutes < 60
    ? `${minutes} min ${Math.floor(seconds % 60)} s`
    : `${grouped(Math.floor(minutes / 60))} h ${minutes % 60} min`;
}

export function timeLeft(iso) {
  const seconds = Math.floor((Date.parse(iso) - Date.now()) / 1000);
  return seconds > 0 ? `${duration(seconds)} left` : 'expired';
}
