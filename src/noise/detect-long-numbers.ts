// Tells a number that a machine made, such as a timestamp or an id, from a price or a count.

/** How many digits in a row each kind of caller takes for a generated number. */
export const MIN_DIGITS = {
  /** In an attribute that a selector would otherwise spell out. */
  inSelector: 5,
  /** In markup or code, which a visitor does not read. */
  inMarkup: 6,
  /** In any change, where a shorter number may be a price. */
  inChange: 9,
  /** Longer than a timestamp, so it may be a session id. */
  possibleSecret: 15,
};

export function hasLongNumber(text: string, minDigits: number): boolean {
  return (text.match(/\d+/g) ?? []).some(({ length }) => length >= minDigits);
}

/** A Unix time between 2011 and 2033, in seconds or milliseconds. */
export const isTimestamp = (text: string): boolean => /^1[3-9]\d{8}(?:\d{3})?$/.test(text);
