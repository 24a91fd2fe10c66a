import { NO_VALUE } from './error-signs.js';

export function isTokenLike(text: string): boolean {
  if (!/^[\w+/=%.~-]{6,}$/.test(text)) return false;
  // Names change between letters and digits, or to capitals, a few times at most. Random strings do so all along.
  const switches = text.match(/[a-z](?=[A-Z\d])|[A-Z](?=\d)|\d(?=[A-Za-z])/g)?.length ?? 0;
  return switches >= Math.max(2, text.length / 8) || /^(?=.*\d)(?=.*[a-f])[\da-f-]{8,}$/i.test(text);
}

/** A Ruby pattern for tokens of the alphabet and the length that these have. */
export function tokenPattern(values: string[]): string {
  const lengths = values.map(({ length }) => length).sort((a, b) => a - b);
  const usual = lengths[lengths.length >> 1];
  // One that is far shorter or longer than most is cut off, or is another kind of token.
  const tokens = values.filter(({ length }) => length >= 0.6 * usual && length <= 1.6 * usual);
  const own = [...new Set(tokens.map(({ length }) => length))];
  const [shortest, longest] = [Math.min(...own), Math.max(...own)];
  // Lengths that vary have rarer ones beyond those that were seen.
  const slack = Math.max(2, longest - shortest);
  const count = shortest === longest ? shortest : `${Math.max(4, shortest - slack)},${longest + slack}`;
  const token = `[${alphabetOf(tokens.join(''))}]{${count}}`;
  const lookalikes = NO_VALUE.split('|').filter((word) => new RegExp(`^${token}$`).test(word));
  // An id that was never set is all zeros.
  if (shortest >= 16 && !/[g-z]/i.test(tokens.join(''))) lookalikes.push('[0-]{16}');
  return `${lookalikes.length > 0 ? `(?!${lookalikes.join('|')})` : ''}${token}(?![0-9A-Za-z])`;
}

function alphabetOf(all: string): string {
  const [hasSmall, hasCapitals] = [/[a-z]/.test(all), /[A-Z]/.test(all)];
  const isHex = !/[g-z]/i.test(all);
  // A few samples of base64 need not show all of its signs.
  const unseen = !hasSmall || !hasCapitals ? '' : /[+/]/.test(all) ? '+/=' : /[-_]/.test(all) ? '-_' : '';
  return [
    /\d/.test(all) || all.length < 100 ? '0-9' : '',
    hasSmall ? (isHex ? 'a-f' : 'a-z') : '',
    hasCapitals ? (isHex ? 'A-F' : 'A-Z') : '',
    ...[...'_+/=%.~-'].filter((sign) => all.includes(sign) || unseen.includes(sign)),
  ].join('');
}
