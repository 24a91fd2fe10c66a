// Splits CSS into tokens and brackets, as https://www.w3.org/TR/css-syntax-3/#tokenization says. White space is only
// a space, a tab or a line break: every character beyond ASCII, even a no-break space, is part of a name. Browsers
// read it so, but @csstools/css-tokenizer follows a later draft that ends a name there.

export type TokenType =
  | 'space'
  | 'comment'
  | 'html-comment-mark'
  | 'string'
  | 'url'
  | 'number'
  | 'ident'
  | 'at-keyword'
  | 'hash'
  | 'function'
  | 'block'
  /** A string or URL that a browser refuses, or that is not closed. */
  | 'bad'
  | 'delim';

/** A token, or a function or bracket with all that it holds. */
export interface CssToken {
  type: TokenType;
  /** The source text. */
  text: string;
  /** A name, string or URL without its escapes, a number without its unit, or a block's opening bracket. */
  value: string;
  unit?: string;
  children?: CssToken[];
  isUnclosed?: boolean;
}

const SPACE = String.raw`[ \t\n]`;
const ESCAPE = String.raw`\\(?:[\da-fA-F]{1,6}${SPACE}?|[^\n]|$)`;
const NAME = String.raw`(?:[\w\x80-\uffff-]+|${ESCAPE})+`;
const IDENT = String.raw`(?=--|-?(?:[a-zA-Z_\x80-\uffff]|\\(?!\n)))${NAME}`;
const stringBody = (quote: string): string => String.raw`${quote}(?:[^${quote}\\\n]+|${ESCAPE}|\\\n)*`;

/** Nothing that must match follows a repetition, so no pattern can backtrack into one. */
const TOKEN = new RegExp(
  [
    `(${SPACE}+)`,
    String.raw`(/\*[^]*?(?:\*/|$))`,
    '(<!--|-->)',
    `(${stringBody('"')}|${stringBody("'")})`,
    String.raw`([+-]?(?:\d*\.\d+|\d+)(?:[eE][+-]?\d+)?)(%|${IDENT})?`,
    `(${IDENT})`,
    `@(${IDENT})`,
    `#(${NAME})`,
    '[^]',
  ].join('|'),
  'y',
);
const UNQUOTED_URL = new RegExp(String.raw`\((?!${SPACE}*["'])((?:[^)\\]+|\\[^]?)*)(\)?)`, 'y');
/** Tested with each escape as a letter. */
const VALID_URL = /^[ \t\n]*[!#-&*-[\]-~\x80-\uffff]*[ \t\n]*$/;
const ESCAPES = new RegExp(String.raw`${ESCAPE}|\\\n`, 'g');
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

/** CSS ignores the case of ASCII letters only. `toLowerCase` would also turn the Kelvin sign into `k`. */
export const toAsciiLowerCase = (text: string): string => text.replace(/[A-Z]+/g, (run) => run.toLowerCase());

export function decodeCodePoint(code: number): string {
  const isCharacter = code > 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
  return isCharacter ? String.fromCodePoint(code) : '\ufffd';
}

function decodeEscapes(text: string): string {
  if (!text.includes('\\')) return text;
  return text.replace(ESCAPES, (written) => {
    const rest = written.slice(1);
    if (/^[\da-f]/i.test(rest)) return decodeCodePoint(parseInt(rest, 16));
    return rest === '\n' ? '' : rest || '\ufffd';
  });
}

function readToken(css: string, start: number): CssToken {
  TOKEN.lastIndex = start;
  const [text, space, comment, mark, string, number, unit, ident, atKeyword, hash] = TOKEN.exec(css) as string[];
  const next = css[start + text.length];
  if (space) return { type: 'space', text, value: ' ' };
  if (comment || mark) return { type: comment ? 'comment' : 'html-comment-mark', text, value: text };
  if (string && next !== string[0]) return { type: 'bad', text, value: text + (next ?? '') };
  if (string) return { type: 'string', text: text + next, value: decodeEscapes(text.slice(1)) };
  // An escaped `%` is a unit like any other, and makes no percentage.
  if (number) return { type: 'number', text, value: number, unit: unit === '%' ? unit : decodeUnit(unit) };
  if (atKeyword || hash) return { type: hash ? 'hash' : 'at-keyword', text, value: decodeEscapes(atKeyword ?? hash) };
  if (!ident) return { type: text in CLOSERS ? 'block' : 'delim', text, value: text };
  const value = decodeEscapes(ident);
  if (next !== '(') return { type: 'ident', text, value };
  const url = toAsciiLowerCase(value) === 'url' ? readUnquotedUrl(css, start, text) : undefined;
  return url ?? { type: 'function', text: `${text}(`, value };
}

const decodeUnit = (unit = ''): string => toAsciiLowerCase(decodeEscapes(unit)).replace('%', '\\%');

function readUnquotedUrl(css: string, start: number, name: string): CssToken | undefined {
  UNQUOTED_URL.lastIndex = start + name.length;
  const [rest, inner, closer] = UNQUOTED_URL.exec(css) ?? [];
  if (rest === undefined) return undefined;
  const text = name + rest;
  const isValid = closer && VALID_URL.test(inner.replace(new RegExp(ESCAPE, 'g'), 'x').replace(/^[ \t\n]+/, ''));
  if (!isValid) return { type: 'bad', text, value: text };
  const trimmed = inner.replace(new RegExp(`(${ESCAPE})|${SPACE}+`, 'g'), '$1');
  return { type: 'url', text, value: decodeEscapes(trimmed) };
}

const preprocess = (source: string): string => source.replace(/\r\n?|\f/g, '\n').replaceAll('\0', '\ufffd');

/** The tokens in their order, with no `children`: a closing bracket is a `delim`. Any depth of nesting is safe. */
export function* scanCss(source: string): Iterable<CssToken> {
  const css = preprocess(source);
  for (let position = 0; position < css.length; ) {
    const token = readToken(css, position);
    position += token.text.length;
    yield token;
  }
}

/** A byte-order mark at the start must be gone already: only the decoding of a file removes one. */
export function tokenizeCss(source: string): CssToken[] {
  const css = preprocess(source);
  let position = 0;
  const readUntil = (closer?: string): [tokens: CssToken[], isClosed: boolean] => {
    const tokens: CssToken[] = [];
    while (position < css.length) {
      const start = position;
      const token = readToken(css, start);
      position += token.text.length;
      if (token.type === 'delim' && token.text === closer) return [tokens, true];
      if (token.type === 'function' || token.type === 'block') {
        const [children, isClosed] = readUntil(CLOSERS[token.text.slice(-1)]);
        Object.assign(token, { children, isUnclosed: !isClosed, text: css.slice(start, position) });
      }
      tokens.push(token);
    }
    return [tokens, false];
  };
  return readUntil()[0];
}

export const isDelim = (token: CssToken | undefined, characters: string): boolean =>
  token?.type === 'delim' && characters.includes(token.value);

export const isBlank = ({ type }: CssToken): boolean => type === 'space' || type === 'comment';

export const joinTokens = (tokens: CssToken[]): string => tokens.map(({ text }) => text).join('');

export const trimTokens = (tokens: CssToken[]): CssToken[] =>
  tokens.slice(
    Math.max(
      0,
      tokens.findIndex((token) => !isBlank(token)),
    ),
    tokens.findLastIndex((token) => !isBlank(token)) + 1,
  );

export function splitAtCommas(tokens: CssToken[]): CssToken[][] {
  const parts: CssToken[][] = [[]];
  for (const token of tokens) {
    if (isDelim(token, ',')) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts;
}
