// Tells a name that a build made up from one that a person chose.

import { isTimestamp } from './long-numbers.js';
import { isHex } from './random-tokens.js';
import { randomnessOf } from './randomness.js';

/** A name is made of these. Hashes in base64url have dashes, which the ends of a comment must not join. */
export const WORD = /<!--|(?:\w|-(?!->))+/g;

export const SHORTEST_NAME = 5;

/** The least randomness that passes for a hash, in bits. test/assets/asset-names.test.js pins how often these err. */
const LEAST_BITS = { alone: 4, ofTwo: 2, ofTwoInLowerCase: 14, ofEither: -8, perSignPastEight: 2 };

const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/;
/** As `640x480`, `1920w`, `v1024`, `IMG_4711` or `summer2024`. */
const NUMBERED = /^(?:\d{2,4}x\d{2,4}|\d{3,4}(?:[whp]|px)|v\d+|[A-Z]{3,4}_?\d{4,}|[A-Z]?[a-z]{3,}(?:19|20)\d\d)$/;

const isNumber = (text: string): boolean => /^\d+$/.test(text);

/** Only base64url has separators, and it has both cases. */
const hasOneAlphabet = (text: string): boolean => !/[-_]/.test(text) || (/[a-z]/.test(text) && /[A-Z]/.test(text));

export function looksRandom(text: string): boolean {
  if (isNumber(text)) return isTimestamp(text);
  if (UUID.exec(text)?.[0] === text) return true;
  if (text.length < SHORTEST_NAME || NUMBERED.test(text) || !hasOneAlphabet(text)) return false;
  return isHex(text) || randomnessOf(text)[0] >= LEAST_BITS.alone;
}

/** The part of a word that looks random: all of it, or what follows a name, as in `index-Bx3_k9Qz`. */
function generatedPartOf(word: string): string | undefined {
  const afterName = word.replace(/^_*(?:(?:[a-z]{2,}|[A-Z][a-z]{2,}|\d+)[-_]+)*/, '');
  const parts = [
    UUID.exec(word)?.[0] ?? '',
    word.length === 8 ? word : (/(?<=-)[\w-]{8}$/.exec(word)?.[0] ?? ''),
    afterName,
    word.replace(/^.*[-_]/, ''),
  ];
  return parts.find((part) => looksRandom(part) && /[\dA-Z]/.test(part));
}

export function hasGeneratedPart(name: string): boolean {
  return (name.match(WORD) ?? []).some(generatedPartOf);
}

/** One hash in twenty reads like a word. Where a wrong guess costs little, its length and place are enough. */
export const LIKELY_HASH = /(?<=[./-])(?=[\w-]{0,7}[A-Z\d])[\w-]{8}(?=\.(?:css|m?js)(?:\?|$))/;

/** The same for each build of a file. */
export function withoutGenerated(name: string): string {
  return name.replace(WORD, (word) => {
    const part = generatedPartOf(word);
    return part ? word.replace(part, '*') : word;
  });
}

/** From separator to separator. */
function differingParts(old: string, now: string): [string, string] {
  const [a, b] = [old, now].map((word) => word.split(/(?<=[-_])|(?=[-_])/));
  const most = Math.min(a.length, b.length) - 1;
  let [head, tail] = [0, 0];
  while (head < most && a[head] === b[head]) head++;
  while (head + tail < most && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  return [a.slice(head, a.length - tail).join(''), b.slice(head, b.length - tail).join('')];
}

/** Two hashes of one kind are equally long, and agree in few places. */
function areShapedAsHashes(parts: string[]): boolean {
  const [shorter, longer] = parts.toSorted((x, y) => x.length - y.length);
  // A hash in base 36 has no leading zeros.
  const slack = /^[\da-z]+$/.test(shorter + longer) ? 2 : 0;
  const kept = [...shorter].filter((sign, index) => sign === longer[index]).length;
  return shorter.length >= SHORTEST_NAME && longer.length - shorter.length <= slack && 2 * kept <= shorter.length;
}

/** Where two words differ, if that looks like one hash in place of another. */
export function hashesOf(old: string, now: string): [string, string] | undefined {
  const [oldId, newId] = [old, now].map((word) => UUID.exec(word)?.[0]);
  if (oldId && newId && old.replace(oldId, newId) === now) return [oldId, newId];
  const parts = differingParts(old, now);
  if (parts.every(isNumber)) return parts.every(looksRandom) ? parts : undefined;
  if (!areShapedAsHashes(parts) || !hasOneAlphabet(parts.join('')) || parts.every((part) => NUMBERED.test(part)))
    return undefined;
  if (/^[\da-f]+$/.test(parts.join('')) && parts.some(isHex)) return parts;
  // One hash in many happens to read like a word. Then the other must leave no doubt.
  const [a, b] = randomnessOf(...parts);
  const least = /[\dA-Z]/.test(parts.join('')) ? LEAST_BITS.ofTwo : LEAST_BITS.ofTwoInLowerCase;
  const forLength = Math.max(0, parts[0].length - 8) * LEAST_BITS.perSignPastEight;
  return a + b >= least + forLength && Math.min(a, b) >= LEAST_BITS.ofEither ? parts : undefined;
}

/** Whether two ids differ only in counters and hashes, as `tab-3` and `tab-17` do. */
export function isRenumbered(old: string, now: string): boolean {
  const maskCounters = (id: string): string =>
    id.replace(/[\da-f]{6,}|(?=[a-z]*\d)[a-z\d]{6,}|\d+(?:[._-]\d+)*/gi, (run) => (/\d/.test(run) ? '0' : run));
  return maskCounters(old) === maskCounters(now);
}
