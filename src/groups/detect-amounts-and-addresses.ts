// Tells the changes that must not hide in a group of many: those of an amount, of an address or of a price's look.

import {
  findKeyValueInCode,
  isReplaced,
  type KeyValue,
  listAddresses,
  listAmountsInCode,
  listMoney,
  namesAmount,
} from '../compare/amounts-and-addresses.js';
import type { LocatedChange } from './change-with-locations.js';

const listNumbers = (text: string): string[] => text.match(/\d+(?:[.,]\d+)*/g) ?? [];

const differ = (a: string[], b: string[]): boolean => a.join(' ') !== b.join(' ');

const found = new WeakMap<LocatedChange, KeyValue | undefined>();

/** The kind of value that a change replaces, if that is an amount or an address. */
export function findKeyValue(located: LocatedChange): KeyValue | undefined {
  if (!found.has(located)) found.set(located, detectKeyValue(located));
  return found.get(located);
}

function detectKeyValue(located: LocatedChange): KeyValue | undefined {
  const { kind, subject, summary } = located.change;
  const [before, after] = [located.change.before ?? '', located.change.after ?? ''];
  const hasOtherNumbers = (): boolean => /\d/.test(before) && differ(listNumbers(before), listNumbers(after));
  // A summary stands for many edits, of which the values show only the first.
  if (summary || !/^(?:text|attribute|script|data)$/.test(kind)) return undefined;
  if (subject.type === 'json-value') {
    const lastKeys = subject.path
      .replace(/\[\d+\]/g, '')
      .split('.')
      .slice(-2)
      .join(' ');
    const isNamedAmount = namesAmount(lastKeys) && /^"?\D{0,4}[\d.,]+\D{0,4}"?$/.test(before) && hasOtherNumbers();
    return isNamedAmount || isReplaced(listMoney(before), listMoney(after))
      ? 'amount'
      : findKeyValueInCode(before, after);
  }
  if (subject.type === 'attribute') {
    if (/^(?:class|id|style)$/.test(subject.attribute)) return undefined;
    if (namesAmount(`${subject.attribute} ${subject.field ?? ''}`) && hasOtherNumbers()) return 'amount';
    if (isReplaced(listAmountsInCode(before), listAmountsInCode(after))) return 'amount';
    // A link's path is left to the groups of links, whose titles name the edit.
    if (subject.attribute.startsWith('data-')) return findKeyValueInCode(before, after);
    return isReplaced(listAddresses(before, 'hosts'), listAddresses(after, 'hosts')) ? 'address' : undefined;
  }
  if (kind !== 'text' || located.hasEverywhere('script')) return findKeyValueInCode(before, after);
  if (!located.changesVisibleText) return undefined;
  if (isReplaced(listMoney(before), listMoney(after)) || (located.has('amount') && hasOtherNumbers())) return 'amount';
  return isReplaced(listAddresses(before, 'urls'), listAddresses(after, 'urls')) ? 'address' : undefined;
}

/** Whether a change strikes a price out, or no longer does: by a tag, a style, or a class that is named or drawn so. */
export const strikesPrice = (located: LocatedChange): boolean =>
  located.has('strikes-price') ||
  (located.has('on-price') && [...located.drawnStyles].some((styles) => styles.includes('line-through')));
