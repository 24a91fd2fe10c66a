// Reads a changed value as replacements, each with a key that it shares with its like.

import { differences } from '../base/sequence.js';
import { collapseSpace } from '../html/nodes.js';
import { quoted } from './group.js';
import type { Member } from './member.js';

export interface Replacement {
  key: string;
  title: string;
  isNumbering: boolean;
  /** How many changes must have it before it is taken for one edit made in many places. */
  needs: number;
  /** Of a number that may be an amount: the word before it, and a title that has the word. */
  follows?: { word: string; title: string; isYear: boolean };
  /** Of a renumbering. In "4.2.1" to "4.3.1" the stem is "4." and the position is 2. */
  series?: { number: string; stem: string; position: number; step: number; isNamed: boolean };
}

const TOKEN = /(?:\b[A-Z]\.)?\d+(?:[.,:/-]\d+)*|[\p{L}\p{M}]+|\s+|./gsu;
const NUMBER = /^(?:[A-Z]\.)?\d+(?:[.,:/-]\d+)*$/;
const SECTION_NUMBER = /^(?:[A-Z]\.)?\d+(?:[.-]\d+)*$/;
const NUMBERS_A_PART =
  /(?:^|\P{L})(?:section|chapter|table|figure|fig|example|appendix|part|step|listing|lesson|footnote|§|kapitel|abschnitt|tabelle|abbildung|chapitre|tableau|capítulo|sección|tabla|figura)s?\.?\s*$/iu;
const CURRENCY = String.raw`\p{Sc}|(?:EUR|USD|GBP|CHF|JPY|CAD|AUD|SEK|NOK|DKK|PLN|CZK|INR|CNY|BRL|MXN|NZD|kr|zł|euros?|dollars?|pounds?)(?!\p{L})`;
const CURRENCY_BEFORE = new RegExp(String.raw`(?:${CURRENCY})\s*$|(?:price|cost|total|fee)s?\W*$`, 'iu');
const HAS_CURRENCY = new RegExp(String.raw`(?<!\p{L})(?:${CURRENCY})`, 'u');
const NAMES_AN_AMOUNT = /(?:price|cost|total|amount|fee)s?\W*$/i;
const OFFER_BEFORE = /\b(?:only|just|pay|save|costs?)\W*$/i;
const RATE_AFTER = /^\s*(?:per\b|each\b|\/)/i;
const NAMES_A_VERSION = /(?:\b(?:v|ver|version|release|copyright)\.?|©|\(c\))\s*$/i;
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
  const isProse = member.isRead || /^(?:alt|aria-label|content|placeholder|title|value)$/.test(member.attribute ?? '');
  const substitution = (label: string, needs: number): Replacement => {
    const title = !old
      ? `${quoted(now)} is added`
      : !now
        ? `${quoted(old)} is taken out`
        : `${quoted(label + old)} becomes ${quoted(label + now)}`;
    return { key: `${label}\0${old}\0${now}`, title, isNumbering: false, needs };
  };
  if (isProse && /\d/.test(old) && HAS_CURRENCY.test(`${old} ${now}`)) return undefined;
  // Two sentences may well swap the same short word by chance.
  if (!NUMBER.test(old) || !NUMBER.test(now))
    return substitution('', Math.min(old.length, now.length) > 3 || /\d/.test(old) ? 2 : 4);

  const isAmount = CURRENCY_BEFORE.test(left.slice(-20)) || UNIT_AFTER.test(right) || member.has('amount');
  if (isProse ? isAmount : NAMES_AN_AMOUNT.test(left.slice(-20) || (member.attribute ?? ''))) return undefined;
  const { step, stem, position } = stepOf(old, now);
  const numbering = step && isProse ? numberingAt(place, member) : undefined;
  const by = `${step > 0 ? 'up' : 'down'} by ${Math.abs(step)}`;
  if (numbering) {
    const what = numbering === 'plain' ? 'Section and item numbers' : 'Numbers that open headings';
    return {
      key: `${numbering} ${step}`,
      title: `${what} go ${by}`,
      isNumbering: true,
      needs: numbering === 'plain' ? 2 : 3,
      series: { number: old, stem, position, step, isNamed: isNamedPart(place) },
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
    const title = `Numbers in ${member.attribute ?? 'scripts and comments'} go ${by}`;
    // A version is the same pair again and again, and a position is the same step.
    return step && !/\./.test(old)
      ? { key: `${member.attribute} ${step}`, title, isNumbering: true, needs: 3 }
      : substitution('', 3);
  }
  // A whole number is the same edit only after the same name.
  if (/^\d+$/.test(old) && !isYear) {
    const name = /\p{Lu}[\p{L}+#]* ?v?$|\b(?:version|release) $|\bv$/u.exec(left.slice(-30))?.[0];
    return name ? substitution(name, 3) : undefined;
  }
  const plain = substitution('', isYear ? 2 : 3);
  if (NAMES_A_VERSION.test(left.slice(-20)) || /\..*\.|^[A-Z]/.test(old)) return plain;
  // A bare number may be anything.
  if (left + right === '' || (!isYear && (OFFER_BEFORE.test(left.slice(-20)) || RATE_AFTER.test(right))))
    return undefined;
  const word = /\S*\s*$/.exec(left.slice(-30))?.[0] ?? '';
  return { ...plain, follows: { word, title: substitution(word, 0).title, isYear } };
}

/** The one part of a number that changed, and by how much. If there is no such part, the step is 0. */
function stepOf(old: string, now: string): { step: number; stem: string; position: number } {
  const [a, b] = [old.split(/(\D+)/), now.split(/(\D+)/)];
  const [at, ...others] = a.flatMap((part, index) => (part === b[index] ? [] : [index]));
  const step = Number(b[at]) - Number(a[at]);
  const isOne = a.length === b.length && others.length === 0 && Number.isSafeInteger(step);
  return { step: isOne ? step : 0, stem: a.slice(0, at).join(''), position: Number(a[at]) };
}

/** "Table 4", "table 4.2" and "E.1" are parts of a document, but "seats per table 4" need not be. */
function isNamedPart({ old, left }: Place): boolean {
  const name = NUMBERS_A_PART.exec(left.slice(-20))?.[0];
  return /^[A-Z]/.test(old) || (name !== undefined && (/[\p{Lu}§]/u.test(name) || /\D/.test(old)));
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
