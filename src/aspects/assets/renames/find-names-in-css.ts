import { findUrlUses, matchUses, type NameUse } from './name-usage-types-and-helpers.js';

const COMMENT_STRING_OR_URL = /\/\*.*?(?:\*\/|$)|"(?:[^"\\\n]+|\\.)*"?|'(?:[^'\\\n]+|\\.)*'?|url\([^"')]*\)?/gis;
/** A selector, the head of an at-rule or a declaration, with the character that ends it. */
const STATEMENT = /([^{};]+)([{};]|$)/g;
const NAME = /[\w-]+/g;
const VARIABLE = /(?<![\w-])--[\w-]+/g;
const DECLARED_VARIABLE = /(?<![\w-])--[\w-]+(?=\s*[:{])/g;

const asDefinitions = (uses: NameUse[]): NameUse[] => uses.map((use) => ({ ...use, isDefinition: true }));

function findUsesInPrelude(prelude: string, offset: number): NameUse[] {
  if (/^\s*@(?!scope)/i.test(prelude)) return matchUses('keyframes', /keyframes\s+([\w-]+)/gi, prelude, offset);
  return [
    ...matchUses('class', /(?<!\\)\.([\w-]+)(?![\w\\-])/g, prelude, offset),
    ...matchUses('attribute', /(?<!\\)\[([\w-]+)(?=\])/g, prelude, offset),
  ];
}

function findUsesInValue(property: string, value: string, offset: number): NameUse[] {
  return [
    ...(/^--|animation(?:-name)?$/i.test(property) ? matchUses('keyframes', NAME, value, offset) : []),
    ...(/^--|^font(?:-family)?$/i.test(property) ? matchUses('font', NAME, value, offset) : []),
  ];
}

/** The names and URLs in a stylesheet, or in a `style` attribute. */
export function findUsesInCss(css: string, offset = 0): NameUse[] {
  const code = css.replace(COMMENT_STRING_OR_URL, ({ length }) => ' '.repeat(length));
  const found = [
    matchUses('variable', VARIABLE, code, offset),
    asDefinitions(matchUses('variable', DECLARED_VARIABLE, code, offset)),
  ];
  for (const { 0: token, index } of css.matchAll(COMMENT_STRING_OR_URL)) found.push(findUrlUses(token, offset + index));
  let isInFontFace = false;
  for (const { 1: statement, 2: end, index } of code.matchAll(STATEMENT)) {
    if (end === '{') {
      isInFontFace = /^\s*@font-face/i.test(statement);
      found.push(asDefinitions(findUsesInPrelude(statement, offset + index)));
      continue;
    }
    const start = index + statement.indexOf(':') + 1;
    const property = code.slice(index, Math.max(index, start - 1)).trim();
    // The value is read with its strings, as a font's name may be quoted.
    const uses = findUsesInValue(property, css.slice(start, index + statement.length), offset + start);
    found.push(isInFontFace ? asDefinitions(uses) : uses);
  }
  return found.flat();
}
