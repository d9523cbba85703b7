// The approver's key: choosing it, and holding it in this tab until it is put away, a reload or a logout.

import { withQuery } from './api.js';
import { el, fill } from './dom.js';
import { live } from './feed.js';
import { button, card, dialog, field, form, notice } from './parts.js';
import { createPasskey, keyFromPasskey } from './passkey.js';
import { keyFromPem } from './pem.js';

const MAX_KEY_BYTES = 65536;
const changes = new EventTarget();
let held = null;

function hold(key) {
  held = key;
  changes.dispatchEvent(new Event('change'));
}

export const heldKey = () => held;

export const forgetKey = () => hold(null);

/** Calls the listener now and at each change. */
export function onKey(signal, listener) {
  changes.addEventListener('change', listener, { signal });
  listener();
}

export function chooseKey(user) {
  const file = el('input', { type: 'file', name: 'key', required: true });
  const passphrase = el('input', { type: 'password', name: 'passphrase', autocomplete: 'off' });
  dialog('Choose your key', (close) => {
    const use = (source, key) => {
      hold({ ...key, source });
      close();
    };
    return [
      el('p', 'Your key signs in this browser. The server gets only the signature.'),
      el('h3', 'A key file'),
      form(
        [
          field('PEM file, as lxdesk approvals new-key writes it', file),
          field('Passphrase, if it has one', passphrase),
        ],
        el('button.primary', 'Use this file'),
        async () => {
          const [chosen] = file.files;
          use(chosen.name, await keyFromPem(await chosen.slice(0, MAX_KEY_BYTES).text(), passphrase.value));
        },
      ),
      el('h3', 'Or a passkey'),
      form(
        el('p.muted', 'It asks for your fingerprint, face or PIN at each vote.'),
        [el('button.plain', { value: 'new' }, 'Create a passkey'), el('button.plain', 'Use my passkey')],
        async ({ value }) => use('a passkey', await (value === 'new' ? createPasskey(user.name) : keyFromPasskey())),
      ),
    ];
  });
}

function standing(user, key, { name }) {
  if (name) {
    return el('p', 'Signing as ', el('strong', name), ` with ${key.source}.`);
  }
  return [
    notice('warn', 'The policy does not list this key, so its votes would not count.'),
    el('p', 'Have this line added under ', el('code', 'approvers'), ':'),
    el('pre.key-line', `${user.name}: ${key.publicKey}`),
  ];
}

export function keyCard({ user, signal }) {
  const body = el('div.padded');
  let showing = new AbortController();
  signal.addEventListener('abort', () => showing.abort());
  onKey(signal, () => {
    showing.abort();
    showing = new AbortController();
    const key = held;
    fill(
      body,
      key
        ? live(showing.signal, withQuery('approver', { key: key.publicKey }), (data) => standing(user, key, data))
        : el('p.muted', 'Votes are signed with your own key file or passkey.'),
      el(
        'div.buttons.left',
        key ? button('plain', 'Put it away', forgetKey) : button('plain', 'Choose a key', () => chooseKey(user)),
      ),
    );
  });
  return card('Your key', null, body);
}
