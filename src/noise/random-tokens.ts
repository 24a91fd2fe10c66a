// Tells a random token, such as a nonce or a session id, from a word that a person wrote.

interface TokenThreshold {
  minLength: number;
  /** How the text must mix letters and digits. */
  mixing: 'optional' | 'somewhere' | 'throughout';
}

/** What each kind of caller takes for a token. The more harm a miss does, the less evidence is asked for. */
export const TOKEN_THRESHOLDS = {
  /** Any word on a page. A rule will hide it, so it must look random. */
  onPage: { minLength: 6, mixing: 'throughout' },
  /** A value that was different in every fetch, which is evidence already. */
  neverRepeated: { minLength: 8, mixing: 'optional' },
  /** The value of a cookie or URL parameter that may hold a session or a CSRF token. */
  credential: { minLength: 16, mixing: 'somewhere' },
  /** A word that is about to be written to a file that users commit. */
  possibleSecret: { minLength: 24, mixing: 'optional' },
} satisfies Record<string, TokenThreshold>;

const TOKEN_CHARACTERS = /^[\w+/=%.~-]*$/;

/** Whether the whole text is a token. */
export function isToken(text: string, { minLength, mixing }: TokenThreshold = TOKEN_THRESHOLDS.onPage): boolean {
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
