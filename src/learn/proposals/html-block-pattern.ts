// Builds a pattern for blocks with the structure of the sampled ones: the same tags and attributes, about as many
// items, and text where they had text. An error message in their place has another structure, and does not match.

import { type ChildNode, type Element, isComment, isTag, isText } from 'domhandler';
import { groupBy } from '../../base/group-by.js';
import { escapeRegex } from '../../base/text-helpers.js';
import { textOf } from '../../html/dom-helpers.js';
import { RAW_TEXT, VOID } from '../../html/element-categories.js';
import { escapeText } from '../../html/escape.js';
import { ERROR_WORD, NO_VALUE } from '../detect-error-messages.js';
import { listValues, type Sampled } from '../sampling/sampled-value-types-and-helpers.js';
import { listContent } from '../variations/find-html-variations.js';
import { anyOf, escapeFetchedText } from '../writing/escape-text-for-regex.js';
import { ANY_NUMBER, markVaryingNumbers, withoutNumbers } from '../writing/mark-varying-numbers.js';
import { findOneSidedTexts, listAlternatingTexts } from './detect-alternating-texts.js';

export interface BlockStrictness {
  needsBothSides: boolean;
  /** The blocks have links or images, so their texts are titles. New titles may hold any word, even "error". */
  hasLinks: boolean;
  /** Needed if a later rule rewrites attributes, as this rule then sees other attributes than the samples show. */
  allowsAnyAttributes: boolean;
}

const mapValues = <T, U>(seen: Sampled<T>[], pick: (value: T) => U): Sampled<U>[] =>
  seen.map((one) => ({ ...one, value: pick(one.value) }));

/** Nodes with the same key are matched by one pattern. */
const toStructureKey = (node: ChildNode): string =>
  isTag(node) ? [node.name, ...Object.keys(node.attribs)].join() : node.type;

/** Masks such as `[site]` come from rules that may run after this one, so this rule may not see them. */
const isRewritten = (text: string): boolean => /\[[a-z]+\]/.test(text);

/** A Ruby pattern for any of these lists of siblings, with the white space before each node. */
export function buildSiblingsPattern(lists: Sampled<ChildNode[]>[], strictness: BlockStrictness): string {
  const kinds = listValues(lists).map((list) => list.map(toStructureKey));
  const [first] = kinds;
  const isRecord =
    kinds.every((own) => own.join(' ') === first.join(' ')) && (first.length < 2 || new Set(first).size > 1);
  if (isRecord)
    return first
      .map(
        (_, index) =>
          `\\s*${buildNodePattern(
            mapValues(lists, (list) => list[index]),
            strictness,
          )}`,
      )
      .join('');

  const nodes = lists.flatMap((list) => list.value.map((value) => ({ ...list, value })));
  // Requiring a tag after the text keeps the repetition from backtracking through every way to split it.
  const items = Array.from(groupBy(nodes, ({ value }) => toStructureKey(value)).values(), (same) =>
    isText(same[0].value) ? `${buildNodePattern(same, strictness)}(?=\\s*<)` : buildNodePattern(same, strictness),
  );
  const counts = [...new Set(kinds.map(({ length }) => length))];
  return `(?:\\s*${anyOf(items)}){${counts.length === 1 ? counts[0] : `${Math.min(2, ...counts)},`}}`;
}

function buildNodePattern(nodes: Sampled<ChildNode>[], strictness: BlockStrictness): string {
  const { value: first } = nodes[0];
  if (isText(first))
    return buildTextPattern(
      mapValues(nodes, (node) => textOf(node).trim()),
      strictness,
    );
  if (isComment(first)) return String.raw`<!--(?:(?!-->)[\s\S])*-->`;
  if (!isTag(first)) return '<[!?][^>]*>';
  const elements = nodes as Sampled<Element>[];
  const name = escapeRegex(first.name);
  const attributes = strictness.allowsAnyAttributes
    ? '(?: [^>]*)?'
    : Object.keys(first.attribs)
        .map((key) =>
          buildAttributePattern(
            key,
            mapValues(elements, ({ attribs }) => attribs[key]),
            strictness,
          ),
        )
        .join('');
  if (VOID.has(first.name)) return `<${name}${attributes}>`;
  const content = RAW_TEXT.has(first.name)
    ? String.raw`(?:(?!</${name}>)[\s\S])*`
    : `${buildSiblingsPattern(mapValues(elements, listContent), strictness)}\\s*`;
  return `<${name}${attributes}>${content}</${name}>`;
}

const NUMBER = /\d+(?:[.,]\d+)*/g;

/** For each text, a pattern with any number where the texts that are worded like it differ. */
function allowVaryingNumbers(seen: Sampled<string>[]): Sampled<string>[] {
  const toWording = (text: string): string => withoutNumbers(text, NUMBER);
  const patterns = new Map(
    Array.from(groupBy(listValues(seen), toWording), ([wording, texts]) => [
      wording,
      escapeFetchedText(escapeText(markVaryingNumbers(texts, NUMBER))).replaceAll(ANY_NUMBER, NUMBER.source),
    ]),
  );
  return mapValues(seen, (text) => patterns.get(toWording(text)) as string);
}

function buildTextPattern(seen: Sampled<string>[], { needsBothSides, hasLinks }: BlockStrictness): string {
  const texts = [...new Set(listValues(seen))];
  if (!texts.some(isRewritten)) {
    const exact = mapValues(seen, (text) => escapeFetchedText(escapeText(text)));
    const withAnyNumbers = allowVaryingNumbers(seen);
    const forms = new Set(listValues(withAnyNumbers)).size;
    // Texts that differ in a number alone hold a counter, and there will be other numbers.
    const words =
      hasLinks && forms > 1
        ? undefined
        : listAlternatingTexts(forms < texts.length ? withAnyNumbers : exact, needsBothSides);
    if (words && !words.includes('')) return anyOf(words);
  }
  const guard = hasLinks ? `(?!(?:${NO_VALUE})\\s*<)` : `(?![^<]*${ERROR_WORD})`;
  const stuck = needsBothSides
    ? findOneSidedTexts(seen).map((text) => `(?!${escapeFetchedText(escapeText(text))})`)
    : [];
  return String.raw`${stuck.join('')}${guard}[^<\s](?:[^<]*[^<\s])?`;
}

function buildAttributePattern(name: string, seen: Sampled<string>[], { needsBothSides }: BlockStrictness): string {
  const values = [...new Set(listValues(seen))];
  const start = ` ${escapeRegex(name)}`;
  if (values.some((value) => !value || value === name)) return `${start}(?:="[^"]*")?`;
  if (values.some((value) => value.includes('"'))) return `${start}=(?:"[^"]*"|'[^']*')`;
  const isFixed = !values.some(isRewritten) && (values.length === 1 || name === 'class');
  const known = isFixed ? listAlternatingTexts(seen, needsBothSides) : undefined;
  return `${start}="${known ? anyOf(known.map((value) => escapeFetchedText(escapeText(value)))) : '[^"]+'}"`;
}
