// Drafts the rules that could mask one varying value, such as a token, a time or a counter.

import { clip, escapeRegex } from '../../base/text-helpers.js';
import type { IsStableAttribute } from '../../html/build-selector.js';
import { collapseSpace } from '../../html/dom-helpers.js';
import { escapeText } from '../../html/escape.js';
import { type Classification, isMask } from '../../noise/classify-values.js';
import { areClockTimes } from '../../noise/detect-dates-and-times.js';
import { hasLongNumber, isTimestamp, MIN_DIGITS } from '../../noise/detect-long-numbers.js';
import { countsSeconds, isPast, isVague } from '../../noise/detect-relative-times.js';
import { ERROR_WORD, hasErrorWord } from '../detect-error-messages.js';
import type { LearnCandidate } from '../learned-rule-types-and-helpers.js';
import { listValues, type Sampled, type SideRelation } from '../sampling/sampled-value-types-and-helpers.js';
import { isCode, isVisibleText, type ValueVariation } from '../variations/find-html-variations.js';
import { type AdjacentText, GAP, hasWord } from '../variations/words-beside-value.js';
import { buildValuePattern } from '../writing/build-time-number-token-regex.js';
import {
  anyOf,
  chooseQuote,
  escapeFetchedText,
  hasOnlySecrets,
  matchNameStart,
  withoutSecrets,
} from '../writing/escape-text-for-regex.js';
import { ANY_NUMBER, markVaryingNumbers, withoutNumbers } from '../writing/mark-varying-numbers.js';
import { formatMask } from '../writing/quote-masks-in-json.js';
import { redactTokens } from '../writing/redact-tokens.js';
import { describeElement, listAnchoredSelectors, listPreciseSelectors, listSelectors } from './candidate-selectors.js';
import { findOneSidedTexts, listAlternatingTexts } from './detect-alternating-texts.js';

const SECONDS_A_YEAR = 365 * 24 * 3600;

export interface ValueShape extends Classification {
  /** On some page an earlier value came back in a later fetch. */
  alternates: boolean;
}

/** What the samples show of one varying value. */
export interface ValueEvidence {
  seen: Sampled<string>[];
  shape: ValueShape;
  /** The stable text on each side of the value that all pages share. */
  inside: AdjacentText;
  /** The same for the text outside the value's own text node. */
  outside: AdjacentText;
  /** For each text in which the value is the first that varies, all that stands before it. */
  starts: string[];
}

/** Whether a machine made the value and no reader would miss it. Then it is enough that one side varies. */
export function isMachineMade(variation: ValueVariation, { kind, values, alternates }: ValueShape): boolean {
  // A model number or an opening hour looks like a token or a time, but real tokens and times never come back.
  const isSeen = isVisibleText(variation) || (variation.element?.name === 'img' && !variation.part.left.includes('?'));
  if (alternates && isSeen && (kind === 'token' || (kind === 'time' && !areClockTimes(values)))) return false;
  if (kind === 'token' || kind === 'time' || variation.isWordedAge) return true;
  if (kind === 'age') return values.some((value) => (isPast(value) && !isVague(value)) || countsSeconds(value));
  if (kind !== 'number') return false;
  if (!isVisibleText(variation) && variation.place !== 'file')
    return values.every((value) => hasLongNumber(value, MIN_DIGITS.inMarkup));
  return values.every((value) => isTimestamp(value.replace(/\.\d+$/, ''))) && areCloseInTime(variation.part.values);
}

/** The timestamps of one page lie close together, unlike phone or order numbers of the same length. */
function areCloseInTime(values: string[]): boolean {
  const seconds = values.filter((value) => !isMask(value)).map((value) => Number(value.slice(0, 10)));
  return Math.max(...seconds) - Math.min(...seconds) < SECONDS_A_YEAR;
}

/** Whether the variation could be a fault that a visitor sees. */
export function couldBeFault(variation: ValueVariation, shape: ValueShape): boolean {
  const { place, attribute = '' } = variation;
  // Search engines show the prices and ratings in structured data.
  const isStructuredData = variation.element?.attribs.type === 'application/ld+json';
  const isInternal = place === 'text' ? !isVisibleText(variation) && !isStructuredData : attribute.startsWith('data-');
  return !(isMachineMade(variation, shape) || place === 'comment' || (isInternal && shape.kind === 'number'));
}

/** Rules that would mask a varying value, the most general first. */
export function draftValueRules(
  variation: ValueVariation,
  evidence: ValueEvidence,
  relation: SideRelation,
  isStable: IsStableAttribute,
): LearnCandidate[] {
  const { place, element, attribute, part } = variation;
  const { shape, inside } = evidence;
  // If a rule masks most fetches already, a leftover value of another kind is a fault that must stay visible.
  const masks = part.values.filter(isMask);
  if (masks.some((mask) => mask !== formatMask(shape.kind, mask.startsWith('"')))) return [];
  const needsBothSides = !relation.hasSameContent && (masks.length > 0 || couldBeFault(variation, shape));
  const value =
    shape.kind === 'text'
      ? buildWordsPattern(variation, evidence, needsBothSides, relation)
      : buildValuePattern(shape.kind, shape.values, isVisibleText(variation));
  const { lefts, right, counted, outside } = buildAnchors(variation, evidence);
  // A pattern for free text needs something after it to stop at.
  if (!value || (shape.kind === 'text' && !right)) return [];
  const context = [evidence.outside.left, inside.left, inside.right, evidence.outside.right];
  // A token in an attribute is known by its format and the attribute's name.
  if (hasOnlySecrets(context) && !(attribute && shape.kind === 'token')) return [];

  const selectors = (): (string | undefined)[] => {
    if (!element) return [undefined];
    if (variation.outside && (outside.left || outside.right))
      return listSelectors(variation.outside.container, isStable);
    if (hasWord(withoutSecrets(inside.left)) && !attribute) return [...listSelectors(element, isStable), undefined];
    if (hasWord(inside.left + inside.right) || (attribute && shape.kind === 'token'))
      return listSelectors(element, isStable);
    const speaksForItself = !isVisibleText(variation) || (shape.kind === 'age' && shape.values.every(isPast));
    return (speaksForItself ? listPreciseSelectors : listAnchoredSelectors)(element, isStable);
  };
  const where =
    place === 'comment'
      ? 'a comment'
      : element
        ? describeElement(element, isStable)
        : place === 'file'
          ? 'a file'
          : 'the text';
  const beside = { left: outside.left + inside.left, right: inside.right + outside.right };
  const title = buildTitle(shape, beside, attribute ? `${clip(attribute, 20)} of ${where}` : where);
  return selectors().flatMap((selector) =>
    lefts.map((left) => ({
      rule: {
        title,
        ...(selector && { selector }),
        pattern: `(${left})${value}${counted && `(${counted})s?`}${right && `(?=${right})`}`,
        substitute: `\\1${formatMask(shape.kind, variation.isBareJson)}${counted && '\\2'}`,
      },
      hides: shape.kind,
      attribute,
      needsBothSides,
    })),
  );
}

/**
 * Matches the texts that were seen, if the samples have shown them all. Otherwise matches any text but an error
 * message.
 */
function buildWordsPattern(
  variation: ValueVariation,
  { seen }: ValueEvidence,
  needsBothSides: boolean,
  { isOneSite }: SideRelation,
): string | undefined {
  const { part, attribute } = variation;
  const sound = seen.filter(({ value }) => !isMask(value) && !hasErrorWord(value));
  const isPlural = !part.isFirst || /(?:\d|\[number\])\s*$/.test(part.left);
  // On a single site, two alternating texts may well be "up" and "down".
  const min = isOneSite && needsBothSides && !isPlural ? 3 : 2;
  if (new Set(listValues(sound)).size < min) return undefined;
  const words = attribute === 'href' || attribute === 'src' ? undefined : listAlternatingTexts(sound, needsBothSides);
  const asPattern = (text: string): string => escapeFetchedText(isCode(variation) ? text : escapeText(text));
  if (words) return anyOf(words.map(asPattern));
  const stuck = needsBothSides ? findOneSidedTexts(sound).filter(Boolean) : [];
  const character = isCode(variation) ? String.raw`[^"'<\n]` : buildBoundaries(variation).character;
  return `${stuck.map((text) => `(?!${asPattern(text)})`).join('')}(?!${character}*${ERROR_WORD})(?=\\S)${character}+?`;
}

/** Matches any number where the samples had different ones. The rule keeps what this matches, so those still count. */
const escapeSharedText = (text: string): string =>
  escapeFetchedText(text, (pattern) => pattern.replaceAll(ANY_NUMBER, '\\d+'));

const escapeFromWordStart = (text: string): string =>
  matchNameStart(text.replace(ANY_NUMBER, '0')) + escapeSharedText(text);

interface ValueAnchors {
  /** Patterns for what stands before the value, the most general first. */
  lefts: string[];
  /** The word after a counter. The rule keeps it, without its plural s. */
  counted: string;
  /** A pattern for what follows the value. */
  right: string;
  /** The words from outside the value's text node that these patterns use. */
  outside: AdjacentText;
}

function buildAnchors(
  variation: ValueVariation,
  { shape, inside, outside: shared, starts }: ValueEvidence,
): ValueAnchors {
  const { place, attribute, part } = variation;
  const { opener, closer, character } = buildBoundaries(variation);
  const isLike = (own: string, common: string): boolean => withoutNumbers(own.trim()) === withoutNumbers(common.trim());
  const startsValue = part.isFirst && isLike(part.left, inside.left);
  const endsValue = part.isLast && isLike(part.right, inside.right);
  const isNamed = hasWord(withoutSecrets(inside.left));
  const outside = {
    left: startsValue && hasWord(shared.left) ? shared.left : '',
    right: endsValue && hasWord(shared.right) ? shared.right : '',
  };

  // Only the words around a number say what it counts. A token or a time is also recognised by its format.
  const isCounter = shape.kind === 'number' && isVisibleText(variation);
  const runsOn = /^[-._+/=%~]?\p{L}|^[-_+/=%~]/u.test(inside.right);
  const needsRight = !!outside.right || !isNamed || isCounter || shape.kind === 'text' || runsOn;
  const gap = outside.right && escapeSharedText(inside.right.trimEnd()) + GAP;
  const words = outside.right || (endsValue ? inside.right.trimEnd() : inside.right);
  // `takeFirstWords` took the s off the first word.
  const [word] = /^\P{L}*\p{L}{3,}/u.exec(words) ?? [''];
  const rest = escapeSharedText(words.slice(word.length)) + (endsValue && !outside.right ? closer : '');
  const counted = isCounter && word ? gap + escapeSharedText(word) : '';
  // A number's pattern ends in `\b`, so that it cannot match the first digits of a token such as `12ab`.
  const end = shape.kind === 'number' && !/^\w/.test(part.right) ? '\\b' : '';
  const right = counted ? rest : (needsRight && gap + (word && `${escapeSharedText(word)}s?`) + rest) || end;
  if (outside.left)
    return {
      lefts: [escapeFromWordStart(outside.left) + GAP + escapeSharedText(inside.left.trimStart())],
      counted,
      right,
      outside,
    };

  const near = escapeFromWordStart(inside.left);
  const wholeStart = (): string => markVaryingNumbers(starts.filter((start) => isLike(start, part.left)));
  const lefts = [
    ...(startsValue && (attribute || !isNamed || place === 'comment') ? [opener + escapeSharedText(inside.left)] : []),
    ...(place === 'comment' || (attribute && !isNamed) ? [`${opener.replace('\\s*', '')}${character}*?${near}`] : []),
    // With nothing before it, the match must at least start where a value does.
    ...(isNamed || (!attribute && place !== 'comment') ? [near || String.raw`(?<![\w.,])`] : []),
    // The whole start of the value tells this URL from others with the same parameter.
    ...(part.isFirst && !startsValue && /^[^<>[\n]{1,120}$/.test(part.left)
      ? [opener + escapeSharedText(attribute ? wholeStart().replaceAll('&', '&amp;') : wholeStart().trimStart())]
      : []),
    // A file has no selectors, so only more words can tell `"stats":{"count":` from `"cart":{"count":`.
    ...(place === 'file' ? listLongerLeads(part.left).map(escapeFromWordStart) : []),
  ];
  return { lefts, counted, right, outside };
}

/** The ends of a text that start at its second, third and sixth word from the end. */
function listLongerLeads(text: string): string[] {
  const starts = Array.from(text.matchAll(/[\w$-]+/g), ({ index }) => index);
  return [2, 3, 6]
    .flatMap((count) => (starts.length >= count ? [text.slice(starts.at(-count))] : []))
    .filter((lead) => !hasOnlySecrets([lead]));
}

/** Patterns for the start and the end of the text or attribute, and for one character within it. */
function buildBoundaries({
  place,
  attribute = '',
  element,
}: ValueVariation): Record<'opener' | 'closer' | 'character', string> {
  if (place === 'comment') return { opener: String.raw`<!--\s*`, closer: String.raw`\s*-->`, character: '[^>]' };
  if (place === 'file') return { opener: String.raw`\A\s*`, closer: String.raw`\s*\z`, character: '.' };
  if (place === 'text') return { opener: String.raw`>\s*`, closer: String.raw`\s*<`, character: '[^<]' };
  const quote = chooseQuote(element?.attribs[attribute] ?? '');
  return { opener: ` ${escapeRegex(attribute)}=${quote}`, closer: quote, character: `[^${quote}]` };
}

function buildTitle({ kind }: ValueShape, { left, right }: AdjacentText, where: string): string {
  const what = { time: 'Time', age: 'Age', number: 'Number', token: 'Token', text: 'Random text' }[kind];
  const words = (text: string): string =>
    clip(
      collapseSpace(
        redactTokens(text)
          .replaceAll(ANY_NUMBER, '0')
          .replace(/["']/g, ' ')
          .replace(/^\P{L}+|\P{L}+$/gu, ''),
      ),
      24,
    );
  const beside = hasWord(left) ? ` after '${words(left)}'` : hasWord(right) ? ` before '${words(right)}'` : '';
  const title = `${what}${beside} in ${where}`;
  return title.length > 60 && beside ? what + beside : clip(title, 59);
}
