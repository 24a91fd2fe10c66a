import { findUsesInCss } from './find-names-in-css.js';
import { findUsesInBundle, findUsesInData } from './find-names-in-script.js';
import { findClassListUses, findUrlUses, matchUses, type NameUse } from './name-usage-types-and-helpers.js';

const ATTRIBUTES = /(?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*/.source;
/** A comment, an element whose content is not markup, or a start tag. */
const MARKUP = new RegExp(
  `<!--.*?(?:-->|$)|(<(script|style|textarea|title)(?![\\w-])${ATTRIBUTES}>?)(.*?)(?=</\\2|$)|(<[a-z]${ATTRIBUTES})`,
  'gis',
);
const ATTRIBUTE = /(?<=[\s"'/])([^\s="'/>]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]*)))?/dg;

/** A visitor reads these, or a form sends them. */
export const USER_FACING_ATTRIBUTE = /^(?:alt|title|value|placeholder|aria-label)$/i;

function findUsesInAttribute(name: string, value: string, offset: number): NameUse[] {
  if (/^class$/i.test(name)) return findClassListUses(value, offset);
  if (USER_FACING_ATTRIBUTE.test(name)) return [];
  if (!/^style$/i.test(name)) return findUrlUses(value, offset);
  // Entities become quotes of the same length, so that their semicolons end no declaration.
  const css = value.replace(/&(?:quot|apos|#39|#x27|#34);/g, ({ length }) => '"'.padEnd(length));
  return findUsesInCss(css, offset).map((use) => ({ ...use, isDefinition: false }));
}

function findUsesInTag(tag: string, offset: number): NameUse[] {
  return Array.from(tag.matchAll(ATTRIBUTE)).flatMap((match): NameUse[] => {
    const [start, end] = match.indices?.slice(2).find(Boolean) ?? [0, 0];
    return [
      { kind: 'attribute', text: match[1], at: offset + match.index },
      ...findUsesInAttribute(match[1], tag.slice(start, end), offset + start),
    ];
  });
}

function findUsesInContent(element: string, tag: string, content: string, offset: number): NameUse[] {
  if (element === 'style') return findUsesInCss(content, offset);
  if (element !== 'script') return [];
  return /\stype=["']?module/i.test(tag) ? findUsesInBundle(content, offset) : findUsesInData(content, offset);
}

/** The names and URLs in a page or an SVG file. Its text has none. */
export function findUsesInMarkup(html: string): NameUse[] {
  return Array.from(html.matchAll(MARKUP)).flatMap(({ 0: all, 1: opening, 2: element, 3: content, 4: tag, index }) => {
    if (tag) return findUsesInTag(tag, index);
    if (!opening) return [...matchUses('comment', /^<!--(\w+)(?=-->)/g, all, index), ...findUrlUses(all, index)];
    return [
      ...findUsesInTag(opening, index),
      ...findUsesInContent(element.toLowerCase(), opening, content, index + opening.length),
    ];
  });
}
