// An Ed25519 key whose seed a passkey derives, through WebAuthn's PRF extension. Nothing is stored anywhere else.

import { keyFromSeed, utf8 } from './ed25519.js';

// Changing either of these changes every approver's key.
const RELYING_PARTY = 'localhost';
const PRF_INPUT = utf8('lxdesk approver key 1');

const NO_PRF = 'this passkey cannot derive a key, since it lacks the PRF extension; try another, or a key file';

// No server checks the passkey's own signature: the proof is the vote that the derived key signs.
const random = () => crypto.getRandomValues(new Uint8Array(32));

async function ceremony(step) {
  if (location.hostname !== RELYING_PARTY) {
    throw new Error(`passkeys work only at http://${RELYING_PARTY}:${location.port}`);
  }
  try {
    return await step();
  } catch (error) {
    throw new Error(`no passkey was used: it was cancelled, or there is none for this console (${error.name})`);
  }
}

async function derive(id) {
  const credential = await ceremony(() =>
    navigator.credentials.get({
      publicKey: {
        rpId: RELYING_PARTY,
        challenge: random(),
        allowCredentials: id ? [{ type: 'public-key', id }] : [],
        userVerification: 'required',
        extensions: { prf: { eval: { first: PRF_INPUT } } },
      },
    }),
  );
  const seed = credential.getClientExtensionResults().prf?.results?.first;
  if (!seed) {
    throw new Error(NO_PRF);
  }
  return { id: credential.rawId, key: await keyFromSeed(new Uint8Array(seed)) };
}

/** The key is not kept, so each vote asks for the passkey again. */
export async function keyFromPasskey(wanted) {
  const {
    id,
    key: { publicKey },
  } = await derive(wanted);
  return { publicKey, sign: async (text) => (await derive(id)).key.sign(text) };
}

export async function createPasskey(name) {
  const credential = await ceremony(() =>
    navigator.credentials.create({
      publicKey: {
        rp: { id: RELYING_PARTY, name: 'lxdesk' },
        // A fresh id, since the same one would replace a passkey whose key a policy may list.
        user: { id: random(), name: `${name} (lxdesk approver)`, displayName: name },
        challenge: random(),
        pubKeyCredParams: [-8, -7, -257].map((alg) => ({ type: 'public-key', alg })),
        authenticatorSelection: { residentKey: 'required', userVerification: 'required' },
        extensions: { prf: {} },
      },
    }),
  );
  if (!credential.getClientExtensionResults().prf?.enabled) {
    throw new Error(NO_PRF);
  }
  return keyFromPasskey(credential.rawId);
}
