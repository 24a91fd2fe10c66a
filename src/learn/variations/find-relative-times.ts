// Finds ages by their wording. "3 days ago" does not change while `learn` samples a page, but it will later.

import { type Document, type Element, isTag, isText, type Text } from 'domhandler';
import { childrenOf, descendants, hasAncestor, textOf } from '../../html/dom-helpers.js';
import { BLOCK } from '../../html/element-categories.js';
import { isHidden } from '../../html/visible-text.js';
import { ANY_AGE, isPast, isSpan, isVague } from '../../noise/detect-relative-times.js';
import type { ValueVariation } from './find-html-variations.js';
import { memoizeByText } from './memoize-by-text.js';
import { findWordsOutside, hasWord } from './words-beside-value.js';

const EVENT_WORDS =
  `posted updated edited modified changed published submitted created added asked answered replied commented
  joined registered seen active login access visit post reply activity update checked synced opened closed uploaded
  wrote written reviewed sent released pushed committed merged refreshed generated synchronised synchronized ordered
  aktualisiert geändert veröffentlicht erstellt publié modifié jour publicado actualizado`.split(/\s+/);

/** Matches a lead-in such as "Updated" or "Last post by Ann,", with which a site dates its own records. */
const ENDS_IN_EVENT = new RegExp(
  String.raw`(?<!\p{L})(?:${EVENT_WORDS.join('|')})(?: this| it)?(?: by(?: \S+){1,3})?[\s:,·|–-]*$`,
  'iu',
);

const HAS_EVENT = new RegExp(String.raw`(?<!\p{L})(?:${EVENT_WORDS.join('|')})(?!\p{L})`, 'iu');

/** Lead-ins that make a bare duration an age: "member for" does, and "cooking time" does not. */
const GROWING_DURATION = /\b(?:(?:member|registered|online|up|running|idle) (?:for|since)|uptime|account age)[\s:]*$/i;

const NAMED_AS_AGE =
  /(?<![a-z])(?:(?:time)?ago|age|date|time(?:stamp)?|updated|changed|posted|created|submitted)(?![a-z])/i;

const MAX_WORDS_ON_A_BYLINE = 10;

const agesByTree = new WeakMap<Document, ValueVariation[]>();

/** The ages that a page prints about its own records. An age within a sentence of the content still counts. */
export function findAgesByWording(tree: Document): ValueVariation[] {
  const ages = agesByTree.get(tree) ?? descendants(tree).filter(isText).flatMap(findAgesInText);
  agesByTree.set(tree, ages);
  return ages;
}

export const isMarkedAsAge = ({ name, attribs }: Element): boolean =>
  name === 'time' || NAMED_AS_AGE.test(attribs.class ?? '');

const hasAge = memoizeByText((text) => text.search(ANY_AGE) >= 0);

function findAgesInText(text: Text): ValueVariation[] {
  const { data, parent: element } = text;
  if (!hasAge(data) || !element || !isTag(element) || isHidden(element)) return [];
  return [...data.matchAll(ANY_AGE)].flatMap(({ 0: age, index }): ValueVariation[] => {
    const [left, right] = [data.slice(0, index), data.slice(index + age.length)];
    const outside = findWordsOutside([text]);
    const line = readLineAround(text);
    const isAge = readsAsAge(age, {
      before: `${line.before}${left}`.replace(/\s+/g, ' '),
      after: `${right}${line.after}`.replace(/\s+/g, ' '),
      label: outside?.isLabel ? outside.left : '',
      isMarked: isMarkedAsAge(element),
      fillsElement: !hasWord(left + right),
    });
    // A comment's heading may be its byline.
    const isByline = ENDS_IN_EVENT.test(left) || /\bby(?: \S+){1,3}[,·|–-] $/.test(left);
    const isWritten = ({ name }: Element): boolean =>
      /^(?:h1|title|option|label|button|code|pre)$/.test(name) || (/^h[2-6]$/.test(name) && !isByline);
    if (!isAge || (!isMarkedAsAge(element) && hasAncestor(text, isWritten))) return [];
    const part = { left, right, isFirst: true, isLast: true, values: [age] };
    return [{ kind: 'value', place: 'text', element, outside, part, isWordedAge: true }];
  });
}

interface AgeContext {
  /** The rest of the age's line. */
  before: string;
  after: string;
  label: string;
  isMarked: boolean;
  fillsElement: boolean;
}

function readsAsAge(age: string, { before, after, label, isMarked, fillsElement }: AgeContext): boolean {
  const otherWords = `${before} ${after}`.match(/\p{L}+/gu)?.length ?? 0;
  const isByline = otherWords <= MAX_WORDS_ON_A_BYLINE;
  const lead = hasWord(before) ? before : label;
  const agoFollows = isSpan(age) && /^ ?ago\b/i.test(after);
  if (!isPast(age) && !agoFollows) return isSpan(age) && otherWords <= 3 && GROWING_DURATION.test(lead);
  if (isVague(age)) return isByline && (ENDS_IN_EVENT.test(lead) || (isMarked && fillsElement));
  if (otherWords === Number(agoFollows) || (isMarked && fillsElement)) return true;
  // Nobody writes by hand that a thing was done some minutes ago.
  if (/\d\s?(?:sec|min|hour)/i.test(age) && HAS_EVENT.test(before.slice(-80))) return true;
  if (!isByline) return false;
  const isSentence = /[.!?]["”’)]? ?$/.test(after);
  const isLongAgo = /year|ja[ah]r|год|лет|\ba[nñ]\p{L}*(?: fa| atrás)?$/iu.test(age);
  if (ENDS_IN_EVENT.test(lead)) return !isLongAgo || (!isSentence && before.trim().split(' ').length <= 4);
  const standsApart = fillsElement || /(?:^|[·|•–—(-]) ?$/.test(before);
  return (
    !isSentence && (isMarked || (!isLongAgo && (standsApart || /\bby\b/i.test(before) || /sec|min|hour/i.test(age))))
  );
}

/** The text of the inline nodes on each side, up to the edges of the block. */
function readLineAround(text: Text): { before: string; after: string } {
  const line = { before: '', after: '' };
  for (let node: Text | Element = text; node.parent && isTag(node.parent); node = node.parent) {
    const siblings = childrenOf(node.parent);
    const position = siblings.indexOf(node);
    const read = (step: number): string[] => {
      const texts = [];
      for (let at = position + step; siblings[at]; at += step) {
        const sibling = siblings[at];
        if (isTag(sibling) && BLOCK.has(sibling.name)) break;
        if (!isTag(sibling) || !isHidden(sibling)) texts.push(textOf(sibling));
      }
      return texts;
    };
    // The normal form has dropped the spaces between tags.
    line.before = `${read(-1).reverse().join(' ')} ${line.before}`;
    line.after = `${line.after} ${read(1).join(' ')}`;
    if (BLOCK.has(node.parent.name)) break;
  }
  return line;
}
