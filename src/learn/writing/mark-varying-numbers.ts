// Marks the numbers in which similar texts differ. A rule matches any number there, and spells out all the others.

/** Stands in a text for a number that differs between the samples. It is a Unicode noncharacter, so no page has it. */
export const ANY_NUMBER = '\ufdd1';

const DIGITS = new RegExp(`\\d+|${ANY_NUMBER}`, 'g');

/** The text with `ANY_NUMBER` for every number, which is equal for texts that differ in their numbers alone. */
export const withoutNumbers = (text: string, number = DIGITS): string => text.replace(number, ANY_NUMBER);

/** The texts must differ in their numbers alone. `Room 12, seat 3` and `Room 12, seat 4` keep the 12. */
export function markVaryingNumbers(texts: string[], number = DIGITS): string {
  const numbers = texts.map((text) => text.match(number) ?? []);
  let index = -1;
  return texts[0].replace(number, (found) => {
    index++;
    return numbers.every((own) => own[index] === found) ? found : ANY_NUMBER;
  });
}

/** The end of a text that `withoutNumbers` would shorten to `length` characters, or its start. */
export function sliceAsWithoutNumbers(text: string, length: number, end: 'start' | 'end'): string {
  const pieces = text.match(/\d+|./gs) ?? [];
  return (end === 'start' ? pieces.slice(0, length) : pieces.slice(pieces.length - length)).join('');
}
