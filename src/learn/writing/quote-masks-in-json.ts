// Keeps JSON valid under a mask. Otherwise a change beside the mask could only be shown as a changed line.

const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/g;

/** Returns a test of whether a position in the text is a JSON value without quotes, whose mask needs some. */
export function createBareValueTest(text: string): (position: number) => boolean {
  try {
    JSON.parse(text);
  } catch {
    return () => false;
  }
  const withoutStrings = text.replace(STRING, ({ length }) => '"'.repeat(length));
  return (position) => withoutStrings[position] !== '"';
}

export const formatMask = (kind: string, needsQuotes = false): string => (needsQuotes ? `"[${kind}]"` : `[${kind}]`);
