import { createHash } from 'node:crypto';

const STRONGEST_FIRST = ['sha512', 'sha384', 'sha256'];

/** Browsers also take base64url, and a digest without its padding. */
const toBase64Url = (digest: string): string => digest.replace(/=+$/, '').replaceAll('+', '-').replaceAll('/', '_');

/**
 * Whether a browser accepts a file under an `integrity` attribute. Only the strongest algorithm counts, any of its
 * hashes will do, and metadata with no known algorithm allows everything.
 */
export function fitsIntegrity(body: Uint8Array, metadata: string): boolean {
  const hashes = metadata.split(/[ \t\n\f\r]+/).map((token) => /^(\w+)-([^?]*)/.exec(token) ?? []);
  for (const algorithm of STRONGEST_FIRST) {
    const digests = hashes.filter(([, name]) => name?.toLowerCase() === algorithm).map(([, , digest]) => digest);
    if (digests.length > 0)
      return digests.map(toBase64Url).includes(createHash(algorithm).update(body).digest('base64url'));
  }
  return true;
}
