// Tells a name that a build generated, such as `app.3f9a1c.js`, from one that a person chose.
// Change ids are made from `withoutGenerated`, and users store those, so its results must never change.

import { isTimestamp } from './detect-long-numbers.js';
import { isHex } from './detect-random-tokens.js';
import { scoreRandomness } from './score-randomness.js';

/** One word of a name. A base64url hash may hold dashes, but the dashes of `<!--` and `-->` are no part of a word. */
export const WORD = /<!--|(?:\w|-(?!->))+/g;

export const MIN_NAME_LENGTH = 5;

/** The least randomness that passes for a hash, in bits. The tests of asset names pin how often these err. */
const MIN_BITS = { alone: 4, ofTwo: 2, ofTwoInLowerCase: 14, ofEither: -8, perCharacterPastEight: 2 };

const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/;
/** Hand-written names with a number, such as `640x480`, `1920w`, `v1024`, `IMG_4711` or `summer2024`. */
const NUMBERED = /^(?:\d{2,4}x\d{2,4}|\d{3,4}(?:[whp]|px)|v\d+|[A-Z]{3,4}_?\d{4,}|[A-Z]?[a-z]{3,}(?:19|20)\d\d)$/;

const isNumber = (text: string): boolean => /^\d+$/.test(text);

/** Of the alphabets for hashes only base64url has `-` and `_`, and base64url uses both cases. */
const hasOneAlphabet = (text: string): boolean => !/[-_]/.test(text) || (/[a-z]/.test(text) && /[A-Z]/.test(text));

export function looksLikeHash(text: string): boolean {
  if (isNumber(text)) return isTimestamp(text);
  if (UUID.exec(text)?.[0] === text) return true;
  if (text.length < MIN_NAME_LENGTH || NUMBERED.test(text) || !hasOneAlphabet(text)) return false;
  return isHex(text) || scoreRandomness(text)[0] >= MIN_BITS.alone;
}

/** The part of a word that looks random: all of it, or what follows a name, as in `index-Bx3_k9Qz`. */
function findGeneratedPart(word: string): string | undefined {
  const afterName = word.replace(/^_*(?:(?:[a-z]{2,}|[A-Z][a-z]{2,}|\d+)[-_]+)*/, '');
  const parts = [
    UUID.exec(word)?.[0] ?? '',
    word.length === 8 ? word : (/(?<=-)[\w-]{8}$/.exec(word)?.[0] ?? ''),
    afterName,
    word.replace(/^.*[-_]/, ''),
  ];
  return parts.find((part) => looksLikeHash(part) && /[\dA-Z]/.test(part));
}

export function hasGeneratedPart(name: string): boolean {
  return (name.match(WORD) ?? []).some(findGeneratedPart);
}

/**
 * One hash in twenty reads like a word. Where a wrong guess costs little, eight characters before `.js` or `.css` do.
 */
export const LIKELY_HASH = /(?<=[./-])(?=[\w-]{0,7}[A-Z\d])[\w-]{8}(?=\.(?:css|m?js)(?:\?|$))/;

/** The name with `*` for each generated part, which makes it the same in every build. */
export function withoutGenerated(name: string): string {
  return name.replace(WORD, (word) => {
    const part = findGeneratedPart(word);
    return part ? word.replace(part, '*') : word;
  });
}

/** Two words without the `-` or `_` separated pieces that they share at the start and at the end. */
function trimSharedPieces(old: string, now: string): [string, string] {
  const [a, b] = [old, now].map((word) => word.split(/(?<=[-_])|(?=[-_])/));
  const max = Math.min(a.length, b.length) - 1;
  let [head, tail] = [0, 0];
  while (head < max && a[head] === b[head]) head++;
  while (head + tail < max && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  return [a.slice(head, a.length - tail).join(''), b.slice(head, b.length - tail).join('')];
}

/** Two hashes of one kind have the same length, and few characters in the same position. */
function areShapedAsHashes(parts: string[]): boolean {
  const [shorter, longer] = parts.toSorted((x, y) => x.length - y.length);
  // A hash in base 36 has no leading zeros.
  const slack = /^[\da-z]+$/.test(shorter + longer) ? 2 : 0;
  const kept = [...shorter].filter((character, index) => character === longer[index]).length;
  return shorter.length >= MIN_NAME_LENGTH && longer.length - shorter.length <= slack && 2 * kept <= shorter.length;
}

/** The parts in which two words differ, if those look like an old hash and a new one. */
export function findHashPair(old: string, now: string): [string, string] | undefined {
  const [oldId, newId] = [old, now].map((word) => UUID.exec(word)?.[0]);
  if (oldId && newId && old.replace(oldId, newId) === now) return [oldId, newId];
  const parts = trimSharedPieces(old, now);
  if (parts.every(isNumber)) return parts.every(looksLikeHash) ? parts : undefined;
  if (!areShapedAsHashes(parts) || !hasOneAlphabet(parts.join('')) || parts.every((part) => NUMBERED.test(part)))
    return undefined;
  if (/^[\da-f]+$/.test(parts.join('')) && parts.some(isHex)) return parts;
  // A hash may happen to read like a word. Then the other of the pair must be clearly random.
  const [a, b] = scoreRandomness(...parts);
  const min = /[\dA-Z]/.test(parts.join('')) ? MIN_BITS.ofTwo : MIN_BITS.ofTwoInLowerCase;
  const forLength = Math.max(0, parts[0].length - 8) * MIN_BITS.perCharacterPastEight;
  return a + b >= min + forLength && Math.min(a, b) >= MIN_BITS.ofEither ? parts : undefined;
}
