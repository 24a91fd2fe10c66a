import type { LocatedChange } from './change-with-locations.js';
import { findKeyValue, strikesPrice } from './detect-amounts-and-addresses.js';
import { RANKS, type Rank } from './group-types-and-ranks.js';

const ORDER = Object.keys(RANKS) as Rank[];

export const byRank = (a: Rank, b: Rank): number => ORDER.indexOf(a) - ORDER.indexOf(b);

export const findMostSevereRank = (changes: LocatedChange[]): Rank => changes.map(rankChange).sort(byRank)[0];

/** The rank of a change that `groupBreakages` has not taken. */
export function rankChange(located: LocatedChange): Rank {
  const { kind, subject, before, after } = located.change;
  if (kind === 'page-added') return 'page-added';
  if (kind === 'file') return 'passage';
  const keyValue = findKeyValue(located);
  if (keyValue === 'amount' || strikesPrice(located)) return 'amount';
  if (located.changesVisibleText) {
    const extractNumbers = (text: string | null): string => text?.match(/\d+/g)?.join() ?? '';
    return kind === 'text' && extractNumbers(before) !== extractNumbers(after) && extractNumbers(before)
      ? 'number'
      : 'passage';
  }
  const namesGenerator =
    subject.type === 'attribute' && subject.tag === 'meta' && subject.field?.toLowerCase() === 'generator';
  if (kind === 'comment' || subject.type === 'attribute-order' || namesGenerator) return 'unseen';
  const { attribute } = located;
  if (attribute === undefined) {
    const markup = (before ?? after ?? '').replace(/<!--[\s\S]*?(?:-->|$)|<meta [^>]*name="generator"[^>]*>/gi, '');
    if (!markup.trim()) return 'unseen';
    if (located.hasEverywhere('script') || /^<(?:script|style)\b/.test(markup)) return 'script';
    return /<(?:a|img|link|iframe|video)\b/.test(markup) ? 'link' : 'attribute';
  }
  if (keyValue || /^(?:href|src|srcset|poster|action|formaction|data-src(?:set)?)$/.test(attribute)) return 'link';
  return /^(?:data-.*|id|nonce)$/.test(attribute) ? 'unseen' : 'attribute';
}
