/** Formats 1234 as "1,234". `toLocaleString` would do the same, but its first call is slow. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(?:\d{3})+$)/g, ',');
}

export function plural(count: number, singularForm: string, pluralForm = `${singularForm}s`): string {
  return `${formatCount(count)} ${count === 1 ? singularForm : pluralForm}`;
}

/** Names the first few items and counts the rest. */
export function listSome(items: string[], maxListed = 3): string {
  const rest = items.length > maxListed ? ` and ${formatCount(items.length - maxListed)} more` : '';
  return items.slice(0, maxListed).join(', ') + rest;
}

/** A slice that splits no surrogate pair, with an ellipsis where it was cut. */
export function excerpt(text: string, start: number, end: number): string {
  const toCharacterStart = (index: number): number =>
    (text.charCodeAt(index) & 0xfc00) === 0xdc00 ? index - 1 : index;
  const from = toCharacterStart(Math.max(0, start));
  return (from > 0 ? '…' : '') + text.slice(from, toCharacterStart(end)) + (end < text.length ? '…' : '');
}

export function clip(text: string, length: number): string {
  return text.length > length ? excerpt(text, 0, length) : text;
}

export function commonPrefixLength(a: string, b: string): number {
  const maxLength = Math.min(a.length, b.length);
  let length = 0;
  while (length < maxLength && a.charCodeAt(length) === b.charCodeAt(length)) length++;
  return length;
}

export function commonSuffixLength(a: string, b: string): number {
  const maxLength = Math.min(a.length, b.length);
  let length = 0;
  while (length < maxLength && a.charCodeAt(a.length - 1 - length) === b.charCodeAt(b.length - 1 - length)) length++;
  return length;
}

/** Cuts two versions of a text to a window that starts a little before their first difference. */
export function clipPair(a: string, b: string, length: number): [string, string] {
  if (a.length <= length && b.length <= length) return [a, b];
  const start = Math.max(0, commonPrefixLength(a, b) - Math.floor(length / 3));
  return [excerpt(a, start, start + length), excerpt(b, start, start + length)];
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what it looks for
const CONTROL_CHARACTERS = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff]/g;

/** Escapes the characters that would steer a terminal or break an XML file. Tabs and line breaks stay. */
export function escapeControlCharacters(text: string): string {
  return text.replace(CONTROL_CHARACTERS, toUnicodeEscape);
}

export function toUnicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Takes the `user:password@` out of any URL in the text. */
export function withoutCredentials(text: string): string {
  return text.replace(/(:\/\/?)[^\s/]*@/g, '$1');
}

export function oneLine(text: string): string {
  return text.replace(/[ \t]*\n\s*/g, ' ');
}

export function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

export function byCodeUnits(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

export function formatTime(iso: string): string {
  return `${iso.slice(0, 16).replace('T', ' ')} UTC`;
}
