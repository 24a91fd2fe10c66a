/** As `toLocaleString`, which takes long to start. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(?:\d{3})+$)/g, ',');
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

/** Names the first few items and counts the rest. */
export function listSome(items: string[], most = 3): string {
  const rest = items.length > most ? ` and ${formatCount(items.length - most)} more` : '';
  return items.slice(0, most).join(', ') + rest;
}

/** A slice that splits no surrogate pair, with an ellipsis where it was cut. */
export function excerpt(text: string, start: number, end: number): string {
  const whole = (index: number): number => ((text.charCodeAt(index) & 0xfc00) === 0xdc00 ? index - 1 : index);
  const from = whole(Math.max(0, start));
  return (from > 0 ? '…' : '') + text.slice(from, whole(end)) + (end < text.length ? '…' : '');
}

export function clip(text: string, length: number): string {
  return text.length > length ? excerpt(text, 0, length) : text;
}

export function commonPrefixLength(a: string, b: string): number {
  const most = Math.min(a.length, b.length);
  let length = 0;
  while (length < most && a.charCodeAt(length) === b.charCodeAt(length)) length++;
  return length;
}

export function commonSuffixLength(a: string, b: string): number {
  const most = Math.min(a.length, b.length);
  let length = 0;
  while (length < most && a.charCodeAt(a.length - 1 - length) === b.charCodeAt(b.length - 1 - length)) length++;
  return length;
}

/** Cuts two versions of a text to a window that starts a little before their first difference. */
export function clipPair(a: string, b: string, length: number): [string, string] {
  if (a.length <= length && b.length <= length) return [a, b];
  const start = Math.max(0, commonPrefixLength(a, b) - Math.floor(length / 3));
  return [excerpt(a, start, start + length), excerpt(b, start, start + length)];
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what it looks for
const CONTROLS = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff]/g;

/** Spells out the characters that would steer a terminal or break an XML file. Tabs and line breaks stay. */
export function showControls(text: string): string {
  return text.replace(CONTROLS, spellOut);
}

export function spellOut(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Takes the `user:password@` out of any URL in the text. */
export function withoutLogins(text: string): string {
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
