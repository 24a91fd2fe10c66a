// Tells a random token, such as a nonce or a session id, from a word that a person wrote.

import { scoreRandomness } from './score-randomness.js';

interface TokenThreshold {
  minLength: number;
  /** How the text must mix letters and digits. */
  mixing: 'optional' | 'somewhere' | 'throughout';
  /** Whether a text that reads as a name, such as `wgBackendResponseTime`, may be a token all the same. */
  acceptsNames?: boolean;
}

/** What each kind of caller takes for a token. The more harm a miss does, the less evidence is asked for. */
export const TOKEN_THRESHOLDS = {
  /** Any word on a page. A rule will hide it, so it must look random. */
  onPage: { minLength: 6, mixing: 'throughout' },
  /** A value that was different in every fetch, which is evidence already. */
  neverRepeated: { minLength: 8, mixing: 'optional', acceptsNames: true },
  /** The value of a cookie or URL parameter that may hold a session or a CSRF token. */
  credential: { minLength: 16, mixing: 'somewhere', acceptsNames: true },
  /** A word that is about to be written to a file that users commit. */
  possibleSecret: { minLength: 24, mixing: 'optional' },
} satisfies Record<string, TokenThreshold>;

const TOKEN_CHARACTERS = /^[\w+/=%.~-]*$/;

/** The randomness, in bits, that a name stays below. */
const MAX_NAME_BITS = { whole: -6, perCharacter: -0.4, anyStretch: 6, perLetterOfLongWord: -0.8 };

/** Whether the text is made of words, as `wgBackendResponseTime`, `utf8_decode_v2` and `mw.loader.state` are. */
function readsAsName(text: string): boolean {
  if (/\d{5}|^[\da-f-]+$/i.test(text) || (text.match(/\d+/g) ?? []).length > 2) return false;
  const score = (some: string): number => scoreRandomness(some)[0];
  const parts = text.split(/[^A-Za-z\d]+/).filter(Boolean);
  const total = parts.reduce((sum, part) => sum + score(part), 0);
  // The words of `sessionToken8fK2mQ9xL0pZ` must not outweigh its end.
  const ends = parts.filter(({ length }) => length >= 6).flatMap((part) => [part.slice(0, 14), part.slice(-14)]);
  const longWords = text.match(/[a-z]{14,}|[A-Z]{14,}/g) ?? [];
  return (
    total <= Math.min(MAX_NAME_BITS.whole, MAX_NAME_BITS.perCharacter * text.length) &&
    ends.every((end) => score(end) <= MAX_NAME_BITS.anyStretch) &&
    longWords.every((word) => score(word) <= MAX_NAME_BITS.perLetterOfLongWord * word.length)
  );
}

/** Whether the whole text is a token. */
export function isToken(text: string, threshold: TokenThreshold = TOKEN_THRESHOLDS.onPage): boolean {
  return isShapedAsToken(text, threshold) && (!!threshold.acceptsNames || !readsAsName(text));
}

function isShapedAsToken(text: string, { minLength, mixing }: TokenThreshold): boolean {
  if (text.length < minLength || !TOKEN_CHARACTERS.test(text)) return false;
  const hasLetterAndDigit = /\d/.test(text) && /[a-z]/i.test(text);
  if (mixing !== 'throughout') return mixing === 'optional' || hasLetterAndDigit;
  // A name switches between letters and digits, or to capitals, a few times at most. A random string keeps doing so.
  const switches = text.match(/[a-z](?=[A-Z\d])|[A-Z](?=\d)|\d(?=[A-Za-z])/g)?.length ?? 0;
  return switches >= Math.max(2, text.length / 8) || (hasLetterAndDigit && /^[\da-f-]{8,}$/i.test(text));
}

/** Whether some unbroken run of letters and digits in the text is a token. */
export function containsToken(text: string, threshold: TokenThreshold): boolean {
  return text.split(/[^A-Za-z\d]+/).some((run) => isToken(run, threshold));
}

/** Lower-case hex that is long enough for a short hash. It could also be a colour or a number. */
export const isHex = (text: string): boolean => /^(?=.*\d)[\da-f]{6,}$/.test(text);
