import { RANKS, type Rank } from './group.js';
import type { Member } from './member.js';

const ORDER = Object.keys(RANKS) as Rank[];

export const byRank = (a: Rank, b: Rank): number => ORDER.indexOf(a) - ORDER.indexOf(b);

export const gravestRank = (members: Member[]): Rank => members.map(rankOf).sort(byRank)[0];

/** Of a change that is not broken. */
export function rankOf(member: Member): Rank {
  const { kind, subject, before, after } = member.change;
  if (kind === 'page-added') return 'page-added';
  if (kind === 'file') return 'passage';
  if (member.isRead) {
    const numbersIn = (text: string | null): string => text?.match(/\d+/g)?.join() ?? '';
    return kind === 'text' && numbersIn(before) !== numbersIn(after) && numbersIn(before) ? 'number' : 'passage';
  }
  const namesGenerator =
    subject.type === 'attribute' && subject.tag === 'meta' && subject.field?.toLowerCase() === 'generator';
  if (kind === 'comment' || subject.type === 'attribute-order' || namesGenerator) return 'unseen';
  const { attribute } = member;
  if (attribute === undefined) {
    const markup = (before ?? after ?? '').replace(/<!--[\s\S]*?(?:-->|$)|<meta [^>]*name="generator"[^>]*>/gi, '');
    if (!markup.trim()) return 'unseen';
    if (member.hasEverywhere('script') || /^<(?:script|style)\b/.test(markup)) return 'script';
    return /<(?:a|img|link|iframe|video)\b/.test(markup) ? 'link' : 'attribute';
  }
  if (/^(?:href|src|srcset|poster|action|formaction|data-src(?:set)?)$/.test(attribute)) return 'link';
  return /^(?:data-.*|id|nonce)$/.test(attribute) ? 'unseen' : 'attribute';
}
