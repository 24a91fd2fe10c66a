/** Like `text.startsWith(name, start)`, and several times as fast for a short name. */
export function startsWithAt(text: string, start: number, name: string): boolean {
  for (let index = 0; index < name.length; index++)
    if (text.charCodeAt(start + index) !== name.charCodeAt(index)) return false;
  return true;
}

/** Tag names by a hash of their characters. One string for each name saves copying and hashing it for each tag. */
const internedNames = new Array<string>(1024).fill('');

/** The name of the tag whose first letter is at `start`, up to a space or the tag's end. */
export function readInternedName(text: string, start: number): string {
  let end = start + 1;
  let hash = text.charCodeAt(start);
  for (let code = text.charCodeAt(end); code > 32 && code !== 62 && code !== 47; code = text.charCodeAt(++end))
    hash = (hash * 31 + code) | 0;
  const slot = hash & (internedNames.length - 1);
  if (internedNames[slot].length !== end - start || !startsWithAt(text, start, internedNames[slot]))
    internedNames[slot] = text.slice(start, end);
  return internedNames[slot];
}
