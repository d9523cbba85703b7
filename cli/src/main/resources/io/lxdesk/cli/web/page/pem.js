// Reads an Ed25519 key from PKCS#8 PEM, plain or under a passphrase (PBES2 with PBKDF2 and AES-CBC).

import { fromBase64, hex, keyFromSeed, utf8 } from './ed25519.js';

// Object identifiers, as the hex of their DER content.
const ED25519 = '2b6570';
const PBES2 = '2a864886f70d01050d';
const PBKDF2 = '2a864886f70d01050c';
const HASHES = { '2a864886f70d0207': 'SHA-1', '2a864886f70d0209': 'SHA-256', '2a864886f70d020b': 'SHA-512' };
const AES_BITS = { '608648016503040102': 128, '60864801650304012a': 256 };
const SEQUENCE = 0x30;

const NOT_A_KEY = 'that is not an Ed25519 private key in PKCS#8 PEM';
const WRONG_PASSPHRASE = 'the passphrase does not open the key';

const integer = (bytes) => bytes.reduce((value, byte) => value * 256 + byte, 0);

/** The DER values in the bytes: an array for a sequence, and the content for anything else. */
function der(bytes) {
  const values = [];
  for (let at = 0; at < bytes.length;) {
    const lengthBytes = bytes[at + 1] > 0x7f ? bytes[at + 1] - 0x80 : 0;
    const start = at + 2 + lengthBytes;
    const end = start + (lengthBytes ? integer(bytes.subarray(at + 2, start)) : bytes[at + 1]);
    if (!(end <= bytes.length)) {
      throw new RangeError('a value is cut short');
    }
    values.push(bytes[at] === SEQUENCE ? der(bytes.subarray(start, end)) : bytes.subarray(start, end));
    at = end;
  }
  return values;
}

/** Whatever goes wrong in the step becomes this complaint, which quotes nothing of the key. */
async function orElse(complaint, step) {
  try {
    return await step();
  } catch {
    throw new Error(complaint);
  }
}

function seedOf(pkcs8) {
  const [[, [algorithm], wrapped]] = der(pkcs8);
  const [seed] = der(wrapped);
  if (hex(algorithm) !== ED25519 || seed.length !== 32) {
    throw new RangeError('another kind of key');
  }
  return seed;
}

function encryptionOf(sealed) {
  const [[[scheme, [[derivation, [salt, rounds, ...options]], [cipher, iv]]], data]] = der(sealed);
  const prf = options.find(Array.isArray);
  const hash = prf ? HASHES[hex(prf[0])] : 'SHA-1';
  const length = AES_BITS[hex(cipher)];
  if (hex(scheme) !== PBES2 || hex(derivation) !== PBKDF2 || !hash || !length) {
    throw new RangeError('another kind of encryption');
  }
  return { salt, iterations: integer(rounds), hash, length, iv, data };
}

async function decrypt({ salt, iterations, hash, length, iv, data }, passphrase) {
  const secret = await crypto.subtle.importKey('raw', utf8(passphrase), 'PBKDF2', false, ['deriveKey']);
  const derivation = { name: 'PBKDF2', salt, iterations, hash };
  const key = await crypto.subtle.deriveKey(derivation, secret, { name: 'AES-CBC', length }, false, ['decrypt']);
  return new Uint8Array(await crypto.subtle.decrypt({ name: 'AES-CBC', iv }, key, data));
}

export async function keyFromPem(pem, passphrase) {
  const [, isEncrypted, base64] = /-----BEGIN (ENCRYPTED )?PRIVATE KEY-----([^-]+)-----END/.exec(pem) ?? [];
  const bytes = await orElse(NOT_A_KEY, () => fromBase64(base64.replace(/\s/g, '')));
  if (!isEncrypted) {
    return keyFromSeed(await orElse(NOT_A_KEY, () => seedOf(bytes)));
  }
  const encryption = await orElse('the page reads keys that are encrypted with PBKDF2 and AES-CBC only', () =>
    encryptionOf(bytes),
  );
  if (!passphrase) {
    throw new Error('the key is encrypted, and needs its passphrase');
  }
  const plain = await orElse(WRONG_PASSPHRASE, () => decrypt(encryption, passphrase));
  // One wrong passphrase in 256 leaves valid padding.
  return keyFromSeed(await orElse(`${WRONG_PASSPHRASE}, or it is not Ed25519`, () => seedOf(plain)));
}
