// Ruby's regex engine is a fork of Oniguruma, and the parser that we use reads Oniguruma's syntax. This file rewrites
// the few constructs in which the two differ.

import { type OnigurumaAst, parse } from 'oniguruma-parser/parser';

/** What `(?a)`, `(?d)` and `(?u)` choose. By default `\w` is ASCII, while `\b` and POSIX classes know Unicode. */
export type Alphabet = 'ascii' | 'default' | 'unicode';

const ALPHABETS: Record<string, Alphabet> = { a: 'ascii', d: 'default', u: 'unicode' };

/** `\p{Alpha}` is not quite `[[:alpha:]]`: it knows Unicode under `(?a)` too. And `\p{Punct}` holds no symbols. */
const POSIX_PROPERTIES = new Map(
  'alnum alpha blank cntrl digit graph lower print punct space upper word'
    .split(' ')
    .map((name) => [name, name === 'punct' ? 'P' : name]),
);

const TOKEN =
  /\\u\{[\da-fA-F\s]+\}|\\[pPx]\{[^}]*\}|\\[wdshWDSH]-|\\[\s\S]|\[:\^?[a-z]+:\]-?|\[\^?\]?|\{\d+\}\?|[\s\S]/uy;
const INLINE_COMMENT = /\(\?#(?:[^)\\]|\\.)*\)/sy;
const LINE_COMMENT = /#.*/y;
const GROUP_START = /\((?:\?([imx]*)(?:-([imx-]*))?([:)]))?/y;

export function parseRuby(source: string, flags: string): { tree: OnigurumaAst; alphabet: Alphabet } {
  const [, mode = 'd', rest] = /^(?:\(\?([adu])\))?(.*)$/s.exec(source) ?? [];
  const tree = parse(toOniguruma(rest, flags.includes('x')), {
    flags,
    normalizeUnknownPropertyNames: true,
    unicodePropertyMap: POSIX_PROPERTIES,
    skipLookbehindValidation: true,
  });
  return { tree, alphabet: ALPHABETS[mode] };
}

function toOniguruma(source: string, isExtended: boolean): string {
  /** Whether `#` starts a comment, for each open group. */
  const extended = [isExtended];
  let classDepth = 0;
  let result = '';
  for (let at = 0; at < source.length; ) {
    const read = (token: RegExp): RegExpExecArray | null => {
      token.lastIndex = at;
      const found = token.exec(source);
      at += found?.[0].length ?? 0;
      return found;
    };
    const comment = classDepth === 0 && (read(INLINE_COMMENT) || (extended.at(-1) && read(LINE_COMMENT)));
    const group = classDepth === 0 && !comment && read(GROUP_START);
    if (comment) {
      result += comment[0];
    } else if (group) {
      const [text, on, off, end] = group;
      const outer = end === ')' ? extended.pop() : extended.at(-1);
      extended.push(!off?.includes('x') && !!(outer || on?.includes('x')));
      result += text;
    } else {
      const token = read(TOKEN)?.[0] ?? '';
      result += translateToken(token, classDepth > 0);
      if (token === ')' && classDepth === 0) extended.pop();
      if (/^\[(?!:)/.test(token)) classDepth++;
      else if (token === ']' && classDepth > 0) classDepth--;
    }
  }
  return result;
}

function translateToken(token: string, isInClass: boolean): string {
  if (token.startsWith('\\u{')) return (token.slice(3).match(/\w+/g) ?? []).map((hex) => `\\x{${hex}}`).join('');
  // These escapes mean nothing to Ruby.
  if (/^\\[NOoyY]$/.test(token)) return token[1];
  // In `[\w-x]` Ruby reads the hyphen as a plain character, as `\w` cannot start a range, so the hyphen is escaped.
  if (isInClass && /^(?:\\[wdsh]|\[:.*)-$/i.test(token)) return `${token.slice(0, -1)}\\-`;
  // In Ruby `a{2}?` means `(?:a{2})?`, not a lazy repeat.
  if (!isInClass && /^\{\d+\}\?$/.test(token)) return token.replace('?', '(?#)?');
  // Ruby's `(?x)` skips only ASCII white space, so any other space is escaped.
  if (/^[^\S \t\n\r\f]$/.test(token)) return `\\x{${token.charCodeAt(0).toString(16)}}`;
  return token;
}
