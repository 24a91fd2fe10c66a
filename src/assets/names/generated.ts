// Tells a name that a build made up from one that a person chose.

/** A name is made of these. Hashes in base64url have dashes, which the ends of a comment must not join. */
export const WORD = /<!--|(?:\w|-(?!->))+/g;

export const SHORTEST_NAME = 5;

const LETTER_RUNS = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g;

const isPronounceable = (run: string): boolean =>
  run.length >= 3 && /[aeiouy]/i.test(run) && !/[^aeiouy]{5}|q(?!u)|[jvwxz][jqvxz]/i.test(run);

/** As `heroImage`, `summer2024`, `IMG_4711` or `640x480`. */
function looksChosen(text: string): boolean {
  if (/^\d+x\d+$|^v\d+$|^[A-Z]{3,4}_?\d+$/.test(text)) return true;
  const runs = text.match(LETTER_RUNS) ?? [];
  const numbers = text.match(/\d+/g) ?? [];
  const spoken = runs.filter(isPronounceable).join('').length;
  return (
    numbers.length <= 1 &&
    !/[a-z]\d+[a-z]/.test(text) &&
    spoken >= Math.max(3, runs.join('').length - (spoken > 5 ? 3 : 2))
  );
}

export function looksRandom(text: string): boolean {
  if (text.length < SHORTEST_NAME) return false;
  // A time in seconds or milliseconds.
  if (/^\d+$/.test(text)) return /^1[3-9]\d{8}(?:\d{3})?$/.test(text);
  if (/^[\da-f]{6,}$/.test(text) && /\d/.test(text)) return true;
  // Only base64url has separators, and it has both cases.
  if (/[-_]/.test(text) && !(/[a-z]/.test(text) && /[A-Z]/.test(text))) return false;
  return /[a-z]/i.test(text) && !looksChosen(text);
}

/** The part of a word that looks random: all of it, or what follows a name, as in `index-Bx3_k9Qz`. */
export function generatedPartOf(word: string): string | undefined {
  const afterName = word.replace(/^_*(?:(?:[a-z]{2,}|[A-Z][a-z]{2,}|\d+)[-_]+)*/, '');
  const parts = [
    word.length === 8 ? word : (/(?<=-)[\w-]{8}$/.exec(word)?.[0] ?? ''),
    afterName,
    word.replace(/^.*[-_]/, ''),
  ];
  return parts.find((part) => looksRandom(part) && /[\dA-Z]/.test(part));
}

export function hasGeneratedPart(name: string): boolean {
  return (name.match(WORD) ?? []).some(generatedPartOf);
}

/** The same for each build of a file. */
export function withoutGenerated(name: string): string {
  return name.replace(WORD, (word) => {
    const part = generatedPartOf(word);
    return part ? word.replace(part, '*') : word;
  });
}

/** Where two words differ, from separator to separator, if that looks like one hash in place of another. */
export function hashesOf(old: string, now: string): [string, string] | undefined {
  const [a, b] = [old, now].map((word) => word.split(/(?<=[-_])|(?=[-_])/));
  while (a.length > 1 && b.length > 1 && a[0] === b[0]) for (const parts of [a, b]) parts.shift();
  while (a.length > 1 && b.length > 1 && a.at(-1) === b.at(-1)) for (const parts of [a, b]) parts.pop();
  const hashes: [string, string] = [a.join(''), b.join('')];
  const [shorter, longer] = hashes.toSorted((x, y) => x.length - y.length);
  // A hash in base 36 or in decimal has no leading zeros.
  const slack = /^[\da-z]+$/.test(shorter + longer) ? 2 : 0;
  if (shorter.length < SHORTEST_NAME || longer.length - shorter.length > slack) return undefined;
  if (hashes.every((hash) => /^\d+$/.test(hash))) return hashes.every(looksRandom) ? hashes : undefined;
  const kept = [...shorter].filter((sign, index) => sign === longer[index]).length;
  // One hash in many happens to read like a word. Then the other must leave no doubt.
  const isSure = (hash: string): boolean =>
    looksRandom(hash) && /\d.*[a-z]|[a-z].*[A-Z].*[a-z]|[A-Z]{2}[a-z]|^[\da-f]+$/.test(hash);
  const isRandom = hashes.every(looksRandom)
    ? hashes.some((hash) => /[\dA-Z]/.test(hash))
    : hashes.some(isSure) && longer.length <= 8;
  return isRandom && 2 * kept <= shorter.length ? hashes : undefined;
}
