// Reads a changed value as replacements, each with a key that it shares with its like.

import { differences } from '../../base/sequence.js';
import { collapseSpace } from '../../html/nodes.js';
import { quoted } from './group.js';
import type { Member } from './member.js';

export interface Replacement {
  key: string;
  title: string;
  isNumbering: boolean;
  /** How many changes must have it before it is taken for one edit made in many places. */
  needs: number;
}

const TOKEN = /(?:\b[A-Z]\.)?\d+(?:[.,:/-]\d+)*|[\p{L}\p{M}]+|\s+|./gsu;
const NUMBER = /^(?:[A-Z]\.)?\d+(?:[.,:/-]\d+)*$/;
const SECTION_NUMBER = /^(?:[A-Z]\.)?\d+(?:[.-]\d+)*$/;
const NUMBERS_A_PART =
  /(?:^|\P{L})(?:section|chapter|table|figure|fig|example|appendix|part|step|listing|lesson|footnote|§|kapitel|abschnitt|tabelle|abbildung|chapitre|tableau|capítulo|sección|tabla|figura)s?\.?\s*$/iu;
const CURRENCY = String.raw`\p{Sc}|(?:EUR|USD|GBP|CHF|JPY|CAD|AUD|kr|zł|euros?|dollars?|pounds?)(?!\p{L})`;
const CURRENCY_BEFORE = new RegExp(String.raw`(?:${CURRENCY})\s*$|(?:price|cost|total|fee)s?\W*$`, 'iu');
const UNIT_AFTER = new RegExp(
  String.raw`^\s*(?:${CURRENCY}|%|°|(?:[kmcµ]?[gml]|[kmgt]i?b|oz|lbs?|ms|min|h)(?!\p{L}))`,
  'iu',
);
const MONTH =
  /^\W*(?:(?:Jan|Febr?)(?:uary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?|Oct(?:ober)?|(?:Sept?|Nov|Dec)(?:ember)?)\b/;
const MOST_REPLACEMENTS = 4;

/** One replacement with the text on each side of it. */
interface Place {
  old: string;
  now: string;
  left: string;
  right: string;
}

/** Undefined if the value was rewritten, or holds a number that changed by itself. */
export function replacementsOf(member: Member): Replacement[] | undefined {
  const { kind, before, after } = member.change;
  if (before === null || after === null || !/^(?:text|attribute|comment)$/.test(kind)) return undefined;
  // A value that was cut may hold more than can be seen here.
  if (member.change.isCut) return undefined;
  const [a, b] = [before, after].map((value) => collapseSpace(value).match(TOKEN) ?? []);
  const places: (Place & { end: number })[] = [];
  for (const { aStart, aEnd, bStart, bEnd } of differences(a, b)) {
    const [old, now, last] = [a.slice(aStart, aEnd).join(''), b.slice(bStart, bEnd).join(''), places.at(-1)];
    const right = a.slice(aEnd, aEnd + 4).join('');
    // "May 12" to "October 07" is one edit.
    if (last?.end === aStart - 1 && a[last.end] === ' ' && !(NUMBER.test(old) && NUMBER.test(last.old)))
      Object.assign(last, { old: `${last.old} ${old}`, now: `${last.now} ${now}`, right, end: aEnd });
    else places.push({ old, now, left: a.slice(0, aStart).join(''), right, end: aEnd });
    if (places.length > MOST_REPLACEMENTS) return undefined;
  }
  const replacements = places.map((place) => toReplacement(place, member));
  return places.length > 0 && replacements.every((one) => one !== undefined) ? replacements : undefined;
}

function toReplacement(place: Place, member: Member): Replacement | undefined {
  const { old, now, left, right } = place;
  const isProse = member.isRead || /^(?:alt|aria-label|content|title)$/.test(member.attribute ?? '');
  const substitution = (label: string, needs: number): Replacement => {
    const title = !old
      ? `${quoted(now)} is added`
      : !now
        ? `${quoted(old)} is taken out`
        : `${quoted(label + old)} becomes ${quoted(label + now)}`;
    return { key: `${label}\0${old}\0${now}`, title, isNumbering: false, needs };
  };
  // Two sentences may well swap the same short word by chance.
  if (!NUMBER.test(old) || !NUMBER.test(now))
    return substitution('', Math.min(old.length, now.length) > 3 || /\d/.test(old) ? 2 : 4);

  const isAmount = CURRENCY_BEFORE.test(left.slice(-20)) || UNIT_AFTER.test(right) || member.has('amount');
  if (isProse && isAmount) return undefined;
  const step = stepOf(old, now);
  const numbering = step && isProse ? numberingAt(place, member) : undefined;
  const by = `${step > 0 ? 'up' : 'down'} by ${Math.abs(step)}`;
  if (numbering) {
    const what = numbering === 'plain' ? 'Section and item numbers' : 'Numbers that open headings';
    return {
      key: `${numbering} ${step}`,
      title: `${what} go ${by}`,
      isNumbering: true,
      needs: numbering === 'plain' ? 2 : 3,
    };
  }

  const isDistinct = /\D/.test(old) || /^(?:19|20)\d\d$/.test(old);
  const isDate =
    /^(?:19|20)\d\d\b|[/:]/.test(old) ||
    MONTH.test(right) ||
    MONTH.test(/\p{L}+\W*$/u.exec(left.slice(-20))?.[0] ?? '');
  if (isDate) return substitution('', 2);
  if (!isProse) {
    const title = `Numbers in ${member.attribute ?? 'scripts and comments'} go ${by}`;
    // A version is the same pair again and again, and a position is the same step.
    return step && !/\./.test(old)
      ? { key: `${member.attribute} ${step}`, title, isNumbering: true, needs: 3 }
      : substitution('', 3);
  }
  // A bare number in a cell may be anything, and a whole one is the same edit only after the same name.
  if (
    left + right === '' &&
    /^\d+(?:[.,]\d\d)?$/.test(old) &&
    member.spots.some(({ element }) => /\btd\b/.test(element))
  )
    return undefined;
  const name = /\p{Lu}[\p{L}+#]* ?v?$|\b(?:version|release) $|\bv$/u.exec(left.slice(-30))?.[0];
  if (isDistinct) return substitution('', 3);
  return name ? substitution(name, 3) : undefined;
}

/** By how much the one part of a number that changed did so; else 0. */
function stepOf(old: string, now: string): number {
  const [a, b] = [old.split(/(\D+)/), now.split(/(\D+)/)];
  const changed = a.flatMap((part, index) => (part === b[index] ? [] : [Number(b[index]) - Number(part)]));
  return a.length === b.length && changed.length === 1 && Number.isSafeInteger(changed[0]) ? changed[0] : 0;
}

/** Whether a number counts the parts of a document: `plain` where its writing says so, `bare` where only its place does. */
function numberingAt({ old, left, right }: Place, member: Member): 'plain' | 'bare' | undefined {
  if (!SECTION_NUMBER.test(old)) return undefined;
  if (NUMBERS_A_PART.test(left.slice(-20)) || (left.endsWith('[') && right.startsWith(']'))) return 'plain';
  const isTitle = member.attribute !== undefined || member.hasEverywhere('heading');
  if (left !== '' || !(isTitle || member.hasEverywhere('leads'))) return undefined;
  if (/^[A-Z]/.test(old) || /^[.)]\s/.test(right) || (/^[.)]$/.test(right) && (isTitle || !/^\d+\.\d\d$/.test(old))))
    return 'plain';
  if (!isTitle || !/^\s\p{Lu}/u.test(right)) return undefined;
  return old.includes('.') ? 'plain' : 'bare';
}
