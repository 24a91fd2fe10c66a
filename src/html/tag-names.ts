/** For a short name this is several times as fast as `startsWith`. */
export function isAt(text: string, start: number, name: string): boolean {
  for (let index = 0; index < name.length; index++)
    if (text.charCodeAt(start + index) !== name.charCodeAt(index)) return false;
  return true;
}

/** Tag names by a hash of their characters. One string for each name saves copying and hashing it for each tag. */
const usualNames = new Array<string>(1024).fill('');

/** The name of the tag whose first letter is at `start`, up to a space or the tag's end. */
export function nameAt(text: string, start: number): string {
  let end = start + 1;
  let hash = text.charCodeAt(start);
  for (let code = text.charCodeAt(end); code > 32 && code !== 62 && code !== 47; code = text.charCodeAt(++end))
    hash = (hash * 31 + code) | 0;
  const slot = hash & (usualNames.length - 1);
  if (usualNames[slot].length !== end - start || !isAt(text, start, usualNames[slot]))
    usualNames[slot] = text.slice(start, end);
  return usualNames[slot];
}
