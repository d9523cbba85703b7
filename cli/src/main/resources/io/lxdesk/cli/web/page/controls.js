// The view of the kill switch and the limits.

import { el } from './dom.js';
import { live } from './feed.js';
import { killSwitchCard } from './kill-switch.js';
import { allLimits, unlimitedUse } from './limits.js';
import { card, facts, heading } from './parts.js';

const STORED_ONLY =
  'Positions here count finished orders only; the trading process also counts its open ones. A limit on open orders' +
  ' is shown while its metrics can be read.';

export function controlsView(context) {
  if (!context.user.has.policy) {
    return [heading('Controls'), killSwitchCard(context)];
  }
  const limits = (render) => live(context.signal, 'limits', render);
  const policy = (data) =>
    facts([
      ['Currency', data.currency],
      ['SHA-256', el('code', data.policy)],
    ]);
  return [
    heading('Controls'),
    el(
      'div.columns.narrow-first',
      el(
        'div.stack',
        killSwitchCard(context),
        card(
          'Policy',
          null,
          limits((data) => el('div.padded', policy(data))),
        ),
      ),
      el(
        'div.stack',
        card(
          'Limits',
          null,
          limits((data) => [allLimits(data), !data.countsOpenOrders && el('p.footnote', STORED_ONLY)]),
        ),
        card('Used without a limit', null, limits(unlimitedUse)),
      ),
    ),
  ];
}
