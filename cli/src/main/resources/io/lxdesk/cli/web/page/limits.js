// The use of the policy's limits.

import { el } from './dom.js';
import { grouped } from './format.js';
import { empty } from './parts.js';

const NEARLY_FULL = 80;

function describe(rule, currency) {
  const position = /^symbols\.(.*)\.maxPosition (long|short)$/s.exec(rule);
  if (position) {
    return { name: `${position[1]} ${position[2]}`, kind: 'Position', unit: position[1].replace(/[-/][^-/]*$/, '') };
  }
  const [, group, owner, key] = /^(?:(traders|strategies)\.(.*)\.)?(dailyLimit|maxOpenOrders)$/s.exec(rule) ?? [];
  const name = group ? `${group === 'traders' ? 'Trader' : 'Strategy'} ${owner}` : 'Whole desk';
  if (key === 'dailyLimit') {
    return { name, kind: 'Value today', unit: currency };
  }
  return key ? { name, kind: 'Open orders', unit: '' } : { name: rule, kind: 'Other', unit: '' };
}

function bar(percent, label) {
  const tone = percent >= 100 ? 'bad' : percent >= NEARLY_FULL ? 'warn' : 'info';
  return el(`progress.${tone}`, { max: 100, value: Math.min(percent, 100), 'aria-label': label });
}

function row({ rule, used, limit, percent }, currency) {
  const { name, kind, unit } = describe(rule, currency);
  const isLimited = limit !== null;
  return el(
    'li.limit',
    { title: rule },
    el('span', el('strong', name), ' ', el('span.muted', kind.toLowerCase())),
    el('span.figure', grouped(used), el('span.muted', isLimited ? ` of ${grouped(limit)} ${unit}` : ` ${unit}`)),
    isLimited && [bar(percent, `${name}: ${kind}`), el('span.percent', `${Math.floor(percent)}%`)],
  );
}

const list = (limits, currency) =>
  el(
    'ul.rows',
    limits.map((limit) => row(limit, currency)),
  );

// A position that is long has a use below zero on its short side, which says nothing more.
const limited = (limits) => limits.filter(({ limit, used }) => limit !== null && !used.startsWith('-'));

const none = () => empty('No running limit is set', 'The policy has no daily, position or open-order limit.');

export function fullestLimits({ limits, currency }, most) {
  const fullest = limited(limits).sort((a, b) => b.percent - a.percent);
  return fullest.length > 0 ? list(fullest.slice(0, most), currency) : none();
}

export const allLimits = ({ limits, currency }) =>
  limited(limits).length > 0 ? list(limited(limits), currency) : none();

export function unlimitedUse({ limits, currency }) {
  const used = limits.filter(({ limit, used }) => limit === null && /^[0-9.]*[1-9]/.test(used));
  return used.length > 0 ? list(used, currency) : empty('Nothing');
}
