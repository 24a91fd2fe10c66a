import type { Element } from 'domhandler';
import { clip, escapeRegex } from '../base/text.js';
import { RAW_TEXT } from '../html/elements.js';
import { collapseSpace } from '../html/nodes.js';
import { type Steadiness, selectorsFor, stepFor } from '../html/selector-for.js';
import type { BlockFinding, ValueFinding } from './findings.js';
import { type Shape, shapeOf } from './shapes.js';
import type { Part } from './varying-parts.js';

/** A rule as it is written to `learned.yaml`. */
export type LearnedRule = { title: string; path?: string } & (
  | { type: BlockFinding['kind']; selector: string; contains?: string }
  | { selector?: string; pattern: string; substitute: string }
);

const BLOCK_TITLES: Record<BlockFinding['kind'], string> = {
  sort_children: 'Random order in',
  sort_classes: 'Random order of classes on',
  empty: 'Random content in',
  remove: 'Now and then there is',
};

const hasWord = (text: string): boolean => /\p{L}/u.test(text);

/** Without words to go by, a bare `p` would catch other paragraphs on pages that were not sampled. */
function preciseSelectors(element: Element, isSteady: Steadiness): string[] {
  const selectors = selectorsFor(element, isSteady);
  if (stepFor(element, isSteady) !== element.name) return selectors;
  const placed = selectors.slice(1).filter((selector) => selector.includes(':nth-of-type'));
  const isOneOfSeveral = placed.some((selector) => selector.endsWith(')'));
  return selectors.length === 1 ? selectors : isOneOfSeveral ? placed : selectors.slice(1);
}

/** Rules that would steady a block, the most general first. `contains` is text by which it can be known. */
export function blockCandidates(
  { kind, element }: BlockFinding,
  isSteady: Steadiness,
  contains?: string,
): LearnedRule[] {
  // Once an element comes and goes, a position names whichever sibling stands there.
  const selectors =
    kind === 'remove'
      ? selectorsFor(element, isSteady).filter((selector) => selector !== element.name && !selector.includes(':nth'))
      : preciseSelectors(element, isSteady);
  return selectors.map((selector) => ({
    title: `${BLOCK_TITLES[kind]} ${selector}`,
    type: kind,
    selector,
    ...(contains && { contains }),
  }));
}

/** The last few words before a part. They stop at what a rule may see in another form, or may have rewritten. */
export function nearWords(left: string): string {
  const clause = left.replace(/^.*(?:[<>&?\]]|[.!;,](?=\s+\S)|[{,;](?=["'\w])|\n(?=[^\n]*\S))\s*/s, '');
  return /(?:[\p{L}\p{N}_$-]+[^\p{L}\p{N}_$-]*){1,3}$/u.exec(clause.slice(-60))?.[0] ?? clause.slice(-8);
}

export function nextWord(right: string): string {
  return /^[^\p{L}\p{N}<>&[]{0,4}[\p{L}\p{N}]*/u.exec(right)?.[0].slice(0, 20) ?? '';
}

/** Matches the text, with any number in place of each of its own. What it matches is kept, so those still count. */
function literal(text: string): string {
  return escapeRegex(text)
    .replace(/\d+/g, '\\d+')
    .replace(/\s{2,}|[\n\t]/g, '\\s+');
}

/** The steady text that all pages with a noise share: on each side of it, and in the element beside its own. */
export interface Anchor extends Pick<Part, 'left' | 'right'> {
  label?: string;
}

export function valueCandidates(
  finding: ValueFinding,
  values: string[],
  anchor: Anchor,
  isSteady: Steadiness,
): LearnedRule[] {
  const { place, element, attribute, part } = finding;
  const isScript = RAW_TEXT.has(element?.name ?? '') || place === 'file';
  const shape = shapeOf(values, place === 'text' && !isScript);
  const [opener, closer, inside] = boundariesOf(finding);
  const startsValue = part.isFirst && part.left.trim() === anchor.left.trim();
  const endsValue = part.isLast && part.right.trim() === anchor.right.trim();

  // A word after a space may turn plural, so it is left out where the words before will do.
  const leftIsEnough =
    hasWord(anchor.left) && shape.name !== 'text' && !/^[-._+/=%~]?\p{L}|^[-_+/=%~]/u.test(anchor.right);
  const right = leftIsEnough ? '' : literal(anchor.right) + (endsValue ? closer : '');
  // Free text needs an end, and must not run on into code.
  if (shape.name === 'text' && !right) return [];
  const body =
    (shape.name === 'text' ? `${isScript ? String.raw`[^"'<\n]` : inside}*?` : shape.pattern) +
    (right && `(?=${right})`);

  const near = (/^\w/.test(anchor.left) ? '\\b' : '') + literal(anchor.left);
  const isNamed = hasWord(anchor.left);
  const lefts = [
    ...(startsValue && (attribute || !isNamed || place === 'comment') ? [opener + literal(anchor.left)] : []),
    ...(place === 'comment' || (attribute && !isNamed) ? [`${opener.replace('\\s*', '')}${inside}*?${near}`] : []),
    // With nothing before it, the match must at least start where a value does.
    ...(isNamed || (!attribute && place !== 'comment') ? [near || String.raw`(?<![\w.,])`] : []),
    // The whole start of the value tells this URL from others with the same parameter.
    ...(part.isFirst && !startsValue && /^[^<>[\n]{1,120}$/.test(part.left)
      ? [opener + literal(attribute ? part.left.replaceAll('&', '&amp;') : part.left.trimStart())]
      : []),
  ];

  const isAnchored = isNamed || hasWord(anchor.right) || (!!attribute && shape.name === 'token');
  const selectors = element
    ? isAnchored
      ? selectorsFor(element, isSteady)
      : preciseSelectors(element, isSteady).map((selector) => withLabel(selector, anchor.label))
    : [undefined];
  const lastResort = element && isNamed && !attribute ? [undefined] : [];
  return [...selectors, ...lastResort].flatMap((selector) =>
    lefts.map((left) => ({
      title: titleOf(shape, finding, anchor, selector),
      ...(selector && { selector }),
      pattern: `(${left})${body}`,
      substitute: `\\1[${shape.name}]`,
    })),
  );
}

/** Narrows `p > b` to the paragraphs that have the word, so that a rule for "12 views" leaves "12 EUR" alone. */
function withLabel(selector: string, label?: string): string {
  return label ? selector.replace(/ > (?=[^>]*$)/, `:contains("${label}") > `) : selector;
}

/** Patterns for the start and the end of the value, and for one character within it. */
function boundariesOf({ place, attribute = '', element }: ValueFinding): [string, string, string] {
  if (place === 'comment') return [String.raw`<!--\s*`, String.raw`\s*-->`, '[^>]'];
  if (place === 'file') return [String.raw`\A\s*`, String.raw`\s*\z`, '.'];
  if (place === 'text') return [String.raw`>\s*`, String.raw`\s*<`, '[^<]'];
  const value = element?.attribs[attribute] ?? '';
  const quote = value.includes('"') && !value.includes("'") ? "'" : '"';
  return [` ${escapeRegex(attribute)}=${quote}`, quote, `[^${quote}]`];
}

function titleOf(shape: Shape, { place, attribute }: ValueFinding, anchor: Anchor, selector?: string): string {
  const what = { time: 'Time', number: 'Number', token: 'Token', text: 'Random text' }[shape.name];
  const words = (text: string): string =>
    clip(collapseSpace(text.replace(/["']/g, ' ').replace(/^\P{L}+|[^\p{L}\p{N}]+$/gu, '')), 40);
  const beside = hasWord(anchor.left)
    ? ` after '${words(anchor.left)}'`
    : hasWord(anchor.right)
      ? ` before '${words(anchor.right)}'`
      : '';
  const where =
    place === 'comment' ? 'a comment' : attribute ? `the ${attribute} of ${selector}` : (selector ?? 'the text');
  return `${what}${beside} in ${where}`;
}
