// Drafts rules for nodes that one side lacks. Such a rule removes nodes from both sides, so it must not match
// neighbours.

import { type ChildNode, type Element, isComment, isTag, isText } from 'domhandler';
import { getParentElement } from '../../html/build-selector.js';
import { descendants, isBlank, textOf } from '../../html/dom-helpers.js';
import { outerHtml } from '../../html/serialize.js';
import { hasLongNumber, MIN_DIGITS } from '../../noise/detect-long-numbers.js';
import { splitChangedText } from '../../noise/split-text-for-diffing.js';
import { isFoundIn } from '../../sanitize/match-and-substitute-patterns.js';
import { escapeChangedText } from '../writing/escape-text-for-regex.js';
import type { RuleDraft } from './draft-masking-rules.js';
import { classifyChanged, generalizeValues } from './generalize-text-to-pattern.js';
import type { ChangeOccurrence } from './locate-change-in-page.js';

const MAX_QUOTE_LENGTH = 160;
const MAX_RUN_LENGTH = 800;
const MAX_NODES = 8;
const MAX_DESCRIBED_CHILDREN = 3;

export function draftRemovalRules(occurrence: ChangeOccurrence): RuleDraft[][] {
  const { nodes } = occurrence;
  // Texts go first, as taking out an element joins those on its two sides.
  const ordered = [...nodes.filter(isText), ...nodes.filter((node) => !isText(node))];
  const oneByOne = nodes.length <= MAX_NODES ? [ordered.flatMap((node) => draftForNode(node, occurrence))] : [];
  return [...draftForPassage(nodes), ...oneByOne];
}

/**
 * One pattern for a run of text and inline tags. With a rule for each node, a "," or an "or" would match elsewhere
 * too.
 */
function draftForPassage(nodes: ChildNode[]): RuleDraft[][] {
  const parent = getParentElement(nodes[0]);
  const html = nodes.map((node) => outerHtml(node)).join('');
  if (!parent || nodes.length < 2 || !nodes.some(isText) || html.length > MAX_RUN_LENGTH) return [];
  const pattern = html
    .split(/(?<=>)(?=<)/)
    .map(generalizeValues)
    .join('\\s*');
  const compiled = { source: pattern, flags: '' };
  const actsOn = (element: Element): boolean => isFoundIn(compiled, outerHtml(element));
  const target = { element: parent, changing: '#text', hasWords: true, actsOn };
  return [[{ rule: { pattern }, target, hides: 'whether this passage is there' }]];
}

function draftForNode(node: ChildNode, { nodes, selectors }: ChangeOccurrence): RuleDraft[] {
  if (isText(node) || isComment(node)) {
    if (isText(node) && isBlank(node.data)) return [];
    const [type, name] = isText(node) ? (['remove_text', 'text'] as const) : (['remove_comments', 'comment'] as const);
    const { pattern, isWhole } = buildWholeTextPattern([node.data]);
    const element = getParentElement(node);
    const target = element && { element, changing: '#text', hasWords: true };
    const hides = `a ${name} that ${isWhole ? 'has' : 'starts with'} these words`;
    return [{ rule: { type, matches: pattern }, target, hides, hasWords: true, isBroad: !isWhole }];
  }
  if (!isTag(node)) return [];
  const target = { element: node, isOneSided: true };
  if (node.children.length > 0 && selectors.isUnique(node))
    return [{ rule: { type: 'remove' }, target, hides: 'an element, whatever it holds', isBroad: true }];
  if (isBlank(textOf(node))) {
    const described = { ...target, hasWords: true, conditions: buildConditions(node) };
    return [
      {
        rule: { type: 'remove', matches: '\\A\\s*\\z' },
        target: described,
        hides: 'an element with these attributes and no text',
      },
    ];
  }
  const texts = descendants(node)
    .filter(isText)
    .map(({ data }) => data);
  // Items that differ only in their numbers are told apart by those.
  const general = { source: buildWholeTextPattern(texts).pattern, flags: '' };
  const hasTwin = node.parent?.children.some((other) => !nodes.includes(other) && isFoundIn(general, textOf(other)));
  const { pattern, isWhole } = buildWholeTextPattern(texts, hasTwin ? escapeChangedText : generalizeValues);
  const compiled = { source: pattern, flags: '' };
  const actsOn = (element: Element): boolean => isFoundIn(compiled, textOf(element));
  const hides = `an element that ${isWhole ? 'has' : 'starts with'} these words, and its markup`;
  return [
    {
      rule: { type: 'remove', matches: pattern },
      target: { ...target, hasWords: true, actsOn },
      hides,
      hasWords: true,
      isBroad: !isWhole,
    },
  ];
}

/**
 * Selector conditions for an element without text, such as a script or an image: its attributes and its descendants'.
 */
function buildConditions(element: Element): string {
  const inner = descendants(element).filter(isTag).slice(0, MAX_DESCRIBED_CHILDREN);
  const held = inner
    .filter(({ name }) => /^[\w-]+$/.test(name))
    .map((child) => `:has(${child.name}${buildAttributeSelectors(child)})`);
  return buildAttributeSelectors(element) + (inner.length > 0 ? held.join('') : ':not(:has(*))');
}

/** An attribute selector for each attribute, which matches its value up to the first generated part. */
function buildAttributeSelectors({ attribs }: Element): string {
  const tests = Object.entries(attribs).map(([name, value]) => {
    if (!/^[a-z][\w-]*$/.test(name) || name === 'class') return '';
    const pieces = splitChangedText(value).flatMap((field) =>
      classifyChanged([field]) === 'time' ? field : (field.match(/[\p{L}\d]+|./gsu) ?? []),
    );
    const isGenerated = (piece: string): boolean =>
      hasLongNumber(piece.split(/\D/)[0], MIN_DIGITS.inSelector) ||
      !['text', 'number'].includes(classifyChanged([piece]));
    const end = pieces.findIndex(isGenerated);
    const stable = [...(end < 0 ? pieces : pieces.slice(0, end)).join('')].slice(0, MAX_QUOTE_LENGTH).join('');
    return stable === value
      ? `[${name}=${quoteCssString(value)}]`
      : stable
        ? `[${name}^=${quoteCssString(stable)}]`
        : `[${name}]`;
  });
  return tests.join('');
}

const quoteCssString = (text: string): string =>
  `"${text.replace(/["\\\p{Cc}\u2028\u2029]/gu, (character) => `\\${character.charCodeAt(0).toString(16).padStart(6, '0')} `)}"`;

/**
 * A pattern for consecutive texts, or for their start if they are long. The normal form drops the space between them.
 */
export function buildWholeTextPattern(
  texts: string[],
  toPattern = generalizeValues,
): { pattern: string; isWhole: boolean } {
  const pieces: string[] = [];
  let room = MAX_QUOTE_LENGTH;
  for (const text of texts.map(trimAsciiSpace).filter(Boolean)) {
    if (text.length > room) {
      const start = [...text].slice(0, room).join('');
      pieces.push(toPattern(start.replace(/[ \t\n]+[^ \t\n]*$/, '')));
      return { pattern: `\\A\\s*${pieces.join('\\s*')}`, isWhole: false };
    }
    pieces.push(toPattern(text));
    room -= text.length;
  }
  return { pattern: `\\A\\s*${pieces.join('\\s*')}\\s*\\z`, isWhole: true };
}

/** Unlike `trim`, this leaves a no-break space, which Ruby's \s does not match. */
const trimAsciiSpace = (text: string): string => text.replace(/^[ \t\n\r\f]+|(?<![ \t\n\r\f])[ \t\n\r\f]+$/g, '');
