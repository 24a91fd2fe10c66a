// Splits a changed value into replacements, such as "2024" to "2025". Replacements that are the same edit share a key.

import { diffSequences } from '../base/sequence-diff.js';
import { CURRENCY } from '../compare/amounts-and-addresses.js';
import { collapseSpace } from '../html/dom-helpers.js';
import type { LocatedChange } from './change-with-locations.js';
import { quoteExcerpt } from './group-types-and-ranks.js';

export interface TextReplacement {
  key: string;
  title: string;
  isNumbering: boolean;
  /** How many changes must share the replacement before it counts as one edit made in many places. */
  minChanges: number;
  /** For a number that may be an amount: the word before the number, and a title that includes the word. */
  precededBy?: { word: string; title: string; isYear: boolean };
  /** Set for a renumbering. In "4.2.1" to "4.3.1" the stem is "4." and the position is 2. */
  series?: { number: string; stem: string; position: number; step: number; isNamed: boolean };
}

const TOKEN = /(?:\b[A-Z]\.)?\d+(?:[.,:/-]\d+)*|[\p{L}\p{M}]+|\s+|./gsu;
const NUMBER = /^(?:[A-Z]\.)?\d+(?:[.,:/-]\d+)*$/;
const SECTION_NUMBER = /^(?:[A-Z]\.)?\d+(?:[.-]\d+)*$/;
const PART_NAME_BEFORE =
  /(?:^|\P{L})(?:section|chapter|table|figure|fig|example|appendix|part|step|listing|lesson|footnote|§|kapitel|abschnitt|tabelle|abbildung|chapitre|tableau|capítulo|sección|tabla|figura)s?\.?\s*$/iu;
const CURRENCY_BEFORE = new RegExp(String.raw`(?:${CURRENCY})\s*$|(?:price|cost|total|fee)s?\W*$`, 'iu');
const HAS_CURRENCY = new RegExp(String.raw`(?<!\p{L})(?:${CURRENCY})`, 'u');
const AMOUNT_NAME_BEFORE = /(?:price|cost|total|amount|fee)s?\W*$/i;
const OFFER_BEFORE = /\b(?:only|just|pay|save|costs?)\W*$/i;
const RATE_AFTER = /^\s*(?:per\b|each\b|\/)/i;
const VERSION_NAME_BEFORE = /(?:\b(?:v|ver|version|release|copyright)\.?|©|\(c\))\s*$/i;
const UNIT_AFTER = new RegExp(
  String.raw`^\s*(?:${CURRENCY}|%|°|(?:[kmcµ]?[gml]|[kmgt]i?b|oz|lbs?|ms|min|h)(?!\p{L}))`,
  'iu',
);
const MONTH =
  /^\W*(?:(?:Jan|Febr?)(?:uary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?|Oct(?:ober)?|(?:Sept?|Nov|Dec)(?:ember)?)\b/;
const MAX_REPLACEMENTS = 4;

/** One replacement with the text on each side of it. */
interface ReplacedText {
  old: string;
  now: string;
  left: string;
  right: string;
}

/** Undefined if the value was rewritten, or has a changed number, such as a price, that must be reviewed alone. */
export function parseReplacements(located: LocatedChange): TextReplacement[] | undefined {
  const { kind, before, after } = located.change;
  if (before === null || after === null || !/^(?:text|attribute|comment)$/.test(kind)) return undefined;
  // A value that was cut may hold more than can be seen here.
  if (located.change.isCut) return undefined;
  const [a, b] = [before, after].map((value) => collapseSpace(value).match(TOKEN) ?? []);
  const replacedTexts: (ReplacedText & { end: number })[] = [];
  for (const { aStart, aEnd, bStart, bEnd } of diffSequences(a, b)) {
    const [old, now, last] = [a.slice(aStart, aEnd).join(''), b.slice(bStart, bEnd).join(''), replacedTexts.at(-1)];
    const right = a.slice(aEnd, aEnd + 4).join('');
    // "May 12" to "October 07" is one edit.
    if (last?.end === aStart - 1 && a[last.end] === ' ' && !(NUMBER.test(old) && NUMBER.test(last.old)))
      Object.assign(last, { old: `${last.old} ${old}`, now: `${last.now} ${now}`, right, end: aEnd });
    else replacedTexts.push({ old, now, left: a.slice(0, aStart).join(''), right, end: aEnd });
    if (replacedTexts.length > MAX_REPLACEMENTS) return undefined;
  }
  const replacements = replacedTexts.map((replaced) => toReplacement(replaced, located));
  return replacedTexts.length > 0 && replacements.every((replacement) => replacement !== undefined)
    ? replacements
    : undefined;
}

function toReplacement(replaced: ReplacedText, located: LocatedChange): TextReplacement | undefined {
  const { old, now, left, right } = replaced;
  const isProse =
    located.changesVisibleText || /^(?:alt|aria-label|content|placeholder|title|value)$/.test(located.attribute ?? '');
  const substitution = (label: string, minChanges: number): TextReplacement => {
    const title = !old
      ? `${quoteExcerpt(now)} is added`
      : !now
        ? `${quoteExcerpt(old)} is taken out`
        : `${quoteExcerpt(label + old)} becomes ${quoteExcerpt(label + now)}`;
    return { key: `${label}\0${old}\0${now}`, title, isNumbering: false, minChanges };
  };
  if (isProse && /\d/.test(old) && HAS_CURRENCY.test(`${old} ${now}`)) return undefined;
  // Two sentences may well swap the same short word by chance.
  if (!NUMBER.test(old) || !NUMBER.test(now))
    return substitution('', Math.min(old.length, now.length) > 3 || /\d/.test(old) ? 2 : 4);

  const isAmount = CURRENCY_BEFORE.test(left.slice(-20)) || UNIT_AFTER.test(right) || located.has('amount');
  if (isProse ? isAmount : AMOUNT_NAME_BEFORE.test(left.slice(-20) || (located.attribute ?? ''))) return undefined;
  const { step, stem, position } = measureStep(old, now);
  const numbering = step && isProse ? detectNumbering(replaced, located) : undefined;
  const by = `${step > 0 ? 'up' : 'down'} by ${Math.abs(step)}`;
  if (numbering) {
    const what = numbering === 'plain' ? 'Section and item numbers' : 'Numbers that open headings';
    return {
      key: `${numbering} ${step}`,
      title: `${what} go ${by}`,
      isNumbering: true,
      minChanges: numbering === 'plain' ? 2 : 3,
      series: { number: old, stem, position, step, isNamed: isNamedPart(replaced) },
    };
  }

  const isYear = /^(?:19|20)\d\d$/.test(old);
  const isDate =
    (isYear && (!isProse || /\b(?:\d\d?,|\d{4} ?[–—-]) ?$/.test(left.slice(-20)))) ||
    /^(?:19|20)\d\d[.-]\d\d[.-]|^\d{4}-|[/:]/.test(old) ||
    MONTH.test(right) ||
    MONTH.test(/\p{L}+\W*$/u.exec(left.slice(-20))?.[0] ?? '');
  if (isDate) return substitution('', 2);
  if (!isProse) {
    const title = `Numbers in ${located.attribute ?? 'scripts and comments'} go ${by}`;
    // A version repeats the same two values, while a position repeats the same step.
    return step && !/\./.test(old)
      ? { key: `${located.attribute} ${step}`, title, isNumbering: true, minChanges: 3 }
      : substitution('', 3);
  }
  // A whole number is the same edit only after the same name, as in "Python 3".
  if (/^\d+$/.test(old) && !isYear) {
    const name = /\p{Lu}[\p{L}+#]* ?v?$|\b(?:version|release) $|\bv$/u.exec(left.slice(-30))?.[0];
    return name ? substitution(name, 3) : undefined;
  }
  const plain = substitution('', isYear ? 2 : 3);
  if (VERSION_NAME_BEFORE.test(left.slice(-20)) || /\..*\.|^[A-Z]/.test(old)) return plain;
  // A bare number may be anything.
  if (left + right === '' || (!isYear && (OFFER_BEFORE.test(left.slice(-20)) || RATE_AFTER.test(right))))
    return undefined;
  const word = /\S*\s*$/.exec(left.slice(-30))?.[0] ?? '';
  return { ...plain, precededBy: { word, title: substitution(word, 0).title, isYear } };
}

/** The one part of a number that changed, and by how much. If there is no such part, the step is 0. */
function measureStep(old: string, now: string): { step: number; stem: string; position: number } {
  const [a, b] = [old.split(/(\D+)/), now.split(/(\D+)/)];
  const [at, ...others] = a.flatMap((part, index) => (part === b[index] ? [] : [index]));
  const step = Number(b[at]) - Number(a[at]);
  const isSingleStep = a.length === b.length && others.length === 0 && Number.isSafeInteger(step);
  return { step: isSingleStep ? step : 0, stem: a.slice(0, at).join(''), position: Number(a[at]) };
}

/** "Table 4", "table 4.2" and "E.1" are parts of a document, but "seats per table 4" need not be. */
function isNamedPart({ old, left }: ReplacedText): boolean {
  const name = PART_NAME_BEFORE.exec(left.slice(-20))?.[0];
  return /^[A-Z]/.test(old) || (name !== undefined && (/[\p{Lu}§]/u.test(name) || /\D/.test(old)));
}

/**
 * Whether a number counts a document's parts: `plain` if the wording says so ("Table 4"), `bare` if the number only
 * opens a heading.
 */
function detectNumbering({ old, left, right }: ReplacedText, located: LocatedChange): 'plain' | 'bare' | undefined {
  if (!SECTION_NUMBER.test(old)) return undefined;
  if (PART_NAME_BEFORE.test(left.slice(-20)) || (left.endsWith('[') && right.startsWith(']'))) return 'plain';
  const isTitle = located.attribute !== undefined || located.hasEverywhere('heading');
  if (left !== '' || !(isTitle || located.hasEverywhere('leads'))) return undefined;
  if (/^[A-Z]/.test(old) || /^[.)]\s/.test(right) || (/^[.)]$/.test(right) && (isTitle || !/^\d+\.\d\d$/.test(old))))
    return 'plain';
  if (!isTitle || !/^\s\p{Lu}/u.test(right)) return undefined;
  return old.includes('.') ? 'plain' : 'bare';
}
