// Builds a pattern for blocks with the structure of the sampled ones: the same tags and attributes, about as many
// items, and text where they had text. An error message in their place has another structure, and does not match.

import { type ChildNode, type Element, isComment, isTag, isText } from 'domhandler';
import { groupBy } from '../base/group-by.js';
import { escapeRegex } from '../base/text.js';
import { RAW_TEXT, VOID } from '../html/elements.js';
import { escapeText } from '../html/escape.js';
import { textOf } from '../html/nodes.js';
import { ERROR_WORD, NO_VALUE } from './error-signs.js';
import { type Seen, valuesOf } from './evidence.js';
import { contentOf } from './variations.js';
import { stuckOnOneSide, vocabularyOf } from './vocabulary.js';
import { anyOf, escapeFetchedText } from './writing/text-pattern.js';

export interface Strictness {
  needsBothSides: boolean;
  /** The blocks have links or images, so their texts are titles. New titles may hold any word, even "error". */
  hasLinks: boolean;
  /** Needed if a later rule rewrites attributes, as this rule then sees other attributes than the samples show. */
  allowsAnyAttributes: boolean;
}

const each = <T, U>(seen: Seen<T>[], pick: (value: T) => U): Seen<U>[] =>
  seen.map((one) => ({ ...one, value: pick(one.value) }));

/** Nodes with the same key are matched by one pattern. */
const kindOf = (node: ChildNode): string =>
  isTag(node) ? [node.name, ...Object.keys(node.attribs)].join() : node.type;

/** Masks such as `[site]` come from rules that may run after this one, so this rule may not see them. */
const isRewritten = (text: string): boolean => /\[[a-z]+\]/.test(text);

/** A Ruby pattern for any of these lists of siblings, with the white space before each node. */
export function siblingsPattern(lists: Seen<ChildNode[]>[], strictness: Strictness): string {
  const kinds = valuesOf(lists).map((list) => list.map(kindOf));
  const [first] = kinds;
  const isRecord =
    kinds.every((own) => own.join(' ') === first.join(' ')) && (first.length < 2 || new Set(first).size > 1);
  if (isRecord)
    return first
      .map(
        (_, index) =>
          `\\s*${nodePattern(
            each(lists, (list) => list[index]),
            strictness,
          )}`,
      )
      .join('');

  const nodes = lists.flatMap((list) => list.value.map((value) => ({ ...list, value })));
  // Requiring a tag after the text keeps the repetition from backtracking through every way to split it.
  const items = Array.from(groupBy(nodes, ({ value }) => kindOf(value)).values(), (same) =>
    isText(same[0].value) ? `${nodePattern(same, strictness)}(?=\\s*<)` : nodePattern(same, strictness),
  );
  const counts = [...new Set(kinds.map(({ length }) => length))];
  return `(?:\\s*${anyOf(items)}){${counts.length === 1 ? counts[0] : `${Math.min(2, ...counts)},`}}`;
}

function nodePattern(nodes: Seen<ChildNode>[], strictness: Strictness): string {
  const { value: first } = nodes[0];
  if (isText(first))
    return textPattern(
      each(nodes, (node) => textOf(node).trim()),
      strictness,
    );
  if (isComment(first)) return String.raw`<!--(?:(?!-->)[\s\S])*-->`;
  if (!isTag(first)) return '<[!?][^>]*>';
  const elements = nodes as Seen<Element>[];
  const name = escapeRegex(first.name);
  const attributes = strictness.allowsAnyAttributes
    ? '(?: [^>]*)?'
    : Object.keys(first.attribs)
        .map((key) =>
          attributePattern(
            key,
            each(elements, ({ attribs }) => attribs[key]),
            strictness,
          ),
        )
        .join('');
  if (VOID.has(first.name)) return `<${name}${attributes}>`;
  const content = RAW_TEXT.has(first.name)
    ? String.raw`(?:(?!</${name}>)[\s\S])*`
    : `${siblingsPattern(each(elements, contentOf), strictness)}\\s*`;
  return `<${name}${attributes}>${content}</${name}>`;
}

const withNumbersFree = (pattern: string): string => pattern.replace(/\d+(?:(?:,|\\\.)\d+)*/g, '\\d+(?:[.,]\\d+)*');

function textPattern(seen: Seen<string>[], { needsBothSides, hasLinks }: Strictness): string {
  const texts = [...new Set(valuesOf(seen))];
  if (!texts.some(isRewritten)) {
    const exact = each(seen, (text) => escapeFetchedText(escapeText(text)));
    const withAnyNumbers = each(seen, (text) => escapeFetchedText(escapeText(text), withNumbersFree));
    const forms = new Set(valuesOf(withAnyNumbers)).size;
    // Texts that differ in a number alone hold a counter, and there will be other numbers.
    const words =
      hasLinks && forms > 1 ? undefined : vocabularyOf(forms < texts.length ? withAnyNumbers : exact, needsBothSides);
    if (words && !words.includes('')) return anyOf(words);
  }
  const guard = hasLinks ? `(?!(?:${NO_VALUE})\\s*<)` : `(?![^<]*${ERROR_WORD})`;
  const stuck = needsBothSides ? stuckOnOneSide(seen).map((text) => `(?!${escapeFetchedText(escapeText(text))})`) : [];
  return String.raw`${stuck.join('')}${guard}[^<\s](?:[^<]*[^<\s])?`;
}

function attributePattern(name: string, seen: Seen<string>[], { needsBothSides }: Strictness): string {
  const values = [...new Set(valuesOf(seen))];
  const start = ` ${escapeRegex(name)}`;
  if (values.some((value) => !value || value === name)) return `${start}(?:="[^"]*")?`;
  if (values.some((value) => value.includes('"'))) return `${start}=(?:"[^"]*"|'[^']*')`;
  const isFixed = !values.some(isRewritten) && (values.length === 1 || name === 'class');
  const known = isFixed ? vocabularyOf(seen, needsBothSides) : undefined;
  return `${start}="${known ? anyOf(known.map((value) => escapeFetchedText(escapeText(value)))) : '[^"]+'}"`;
}
