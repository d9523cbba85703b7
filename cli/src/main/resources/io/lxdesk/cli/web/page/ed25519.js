// Ed25519 keys and SHA-256, through the browser's own cryptography.

const PKCS8_PREFIX = [0x30, 0x2e, 0x02, 0x01, 0x00, 0x30, 0x05, 0x06, 0x03, 0x2b, 0x65, 0x70, 0x04, 0x22, 0x04, 0x20];

export const utf8 = (text) => new TextEncoder().encode(text);

export const hex = (bytes) => Array.from(new Uint8Array(bytes), (byte) => byte.toString(16).padStart(2, '0')).join('');

export const fromBase64 = (text) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0));

export const sha256 = async (text) => hex(await crypto.subtle.digest('SHA-256', utf8(text)));

/** Returns {publicKey, sign(text)}, and wipes the seed. The key that is kept cannot be exported. */
export async function keyFromSeed(seed) {
  const pkcs8 = new Uint8Array(PKCS8_PREFIX.length + 32);
  pkcs8.set(PKCS8_PREFIX);
  pkcs8.set(seed, PKCS8_PREFIX.length);
  const load = (isExportable) => crypto.subtle.importKey('pkcs8', pkcs8, 'Ed25519', isExportable, ['sign']);
  try {
    // WebCrypto has no other way from a private key to its public one.
    const { x } = await crypto.subtle.exportKey('jwk', await load(true));
    const key = await load(false);
    return {
      publicKey: `ed25519:${hex(fromBase64(x.replaceAll('-', '+').replaceAll('_', '/')))}`,
      sign: async (text) => hex(await crypto.subtle.sign('Ed25519', key, utf8(text))),
    };
  } catch {
    throw new Error('this browser cannot sign with Ed25519; use a current one, or lxdesk approvals approve');
  } finally {
    seed.fill(0);
    pkcs8.fill(0);
  }
}
