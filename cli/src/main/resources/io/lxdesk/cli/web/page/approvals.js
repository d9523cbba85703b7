// The approvals inbox.

import { withQuery } from './api.js';
import { el } from './dom.js';
import { live } from './feed.js';
import { money } from './format.js';
import { keyCard } from './keyring.js';
import { card, countdown, empty, heading, link } from './parts.js';
import { requestCard } from './request.js';
import { ascii } from './statement.js';

function item(request, chosen) {
  const row = link(
    withQuery('#/approvals', { id: request.id }),
    el('strong', money(ascii(request.summary.replace(/^place /, '')))),
    el('span.figure', money(ascii(request.value))),
    el(
      'span.muted',
      `${ascii(request.requesters.join(', '))} · ${request.approvedBy.length} of ${request.required} approved`,
    ),
    el('span.figure.muted', countdown(request.expires)),
  );
  row.ariaCurrent = request.id === chosen ? 'true' : null;
  return el('li.waiting', row);
}

export const requestList = (requests, chosen) =>
  requests.length > 0
    ? el(
        'ul.rows',
        requests.map((request) => item(request, chosen)),
      )
    : empty('Nothing is waiting', 'Orders and withdrawals that need approval appear here.');

export function approvalsView(context) {
  const { user, signal, params } = context;
  return [
    heading('Approvals'),
    el(
      `div.columns.narrow-first.${params.id ? 'chosen' : 'unchosen'}`,
      el(
        'div.stack',
        card(
          'Waiting',
          null,
          live(signal, 'approvals', ({ requests }) => requestList(requests, params.id)),
        ),
        user.roles.includes('approver') && keyCard(context),
      ),
      params.id
        ? requestCard(context, params.id)
        : el('section.card', empty('Choose a request', 'You will see exactly what your answer would sign.')),
    ),
  ];
}
