// Groups tokens into rules and declarations, and recovers from errors as a browser does:
// https://www.w3.org/TR/css-syntax-3/#parsing
import { type CssToken, isBlank, isDelim, toAsciiLowerCase, trimTokens } from './tokenize.js';

/** What a block holds: only rules, only declarations, or both, as a style rule does. */
export type BlockKind = 'stylesheet' | 'rules' | 'keyframes' | 'declarations' | 'mixed';

export type Statement =
  | /** `hack` is the star of `*zoom: 1`, for which browsers skip the declaration. */
  { type: 'declaration'; hack: string; name: CssToken; value: CssToken[]; isImportant: boolean }
  | { type: 'at-rule'; name: string; prelude: CssToken[]; block?: CssToken[] }
  | { type: 'rule'; prelude: CssToken[]; block: CssToken[] }
  /** What a browser skips. */
  | { type: 'stray'; tokens: CssToken[] };

const isBraces = (token: CssToken | undefined): boolean => token?.type === 'block' && token.value === '{';
const isSemicolon = (token: CssToken): boolean => isDelim(token, ';');
const endsAtRule = (token: CssToken): boolean => isSemicolon(token) || isBraces(token);

export function* parseBlock(tokens: CssToken[], kind: BlockKind): Iterable<Statement> {
  const hasDeclarations = kind === 'declarations' || kind === 'mixed';
  const findFrom = (from: number, matches: (token: CssToken) => boolean): number => {
    let index = from;
    while (index < tokens.length && !matches(tokens[index])) index++;
    return index;
  };
  const isIgnored = (token: CssToken): boolean =>
    isBlank(token) ||
    (hasDeclarations && isSemicolon(token)) ||
    (kind === 'stylesheet' && token.type === 'html-comment-mark');

  for (let [from, end] = [0, 0]; ; from = end + 1) {
    const start = findFrom(from, (token) => !isIgnored(token));
    const first = tokens[start];
    if (!first) return;
    if (first.type === 'at-keyword') {
      end = findFrom(start, endsAtRule);
      const prelude = trimTokens(tokens.slice(start + 1, end));
      yield { type: 'at-rule', name: toAsciiLowerCase(first.value), prelude, block: tokens[end]?.children };
      continue;
    }
    const isCustom =
      first.type === 'ident' && /^--./s.test(first.value) && isDelim(tokens[findFrom(start + 1, isSolid)], ':');
    const isEnd = !hasDeclarations ? isBraces : kind === 'declarations' || isCustom ? isSemicolon : endsAtRule;
    end = findFrom(start, isEnd);
    // The `<!--` before a first rule stays in its prelude, because it is part of stored ids.
    const prelude = trimTokens(tokens.slice(hasDeclarations ? start : from, end));
    if (isBraces(tokens[end])) yield { type: 'rule', prelude, block: tokens[end].children ?? [] };
    else if (hasDeclarations) yield parseDeclaration(prelude);
    else if (!prelude.every((token) => isBlank(token) || isSemicolon(token))) yield { type: 'stray', tokens: prelude };
  }
}

const isSolid = (token: CssToken): boolean => !isBlank(token);

function parseDeclaration(tokens: CssToken[]): Statement {
  const solid = tokens.filter(isSolid);
  const hack = isDelim(solid[0], '*') ? '*' : '';
  const [name, colon] = solid.slice(hack.length);
  if (name?.type !== 'ident' || !isDelim(colon, ':')) return { type: 'stray', tokens };
  const [bang, last] = solid.slice(-2);
  const isImportant = isDelim(bang, '!') && last.type === 'ident' && toAsciiLowerCase(last.value) === 'important';
  const value = tokens.slice(tokens.indexOf(colon) + 1, isImportant ? tokens.indexOf(bang) : undefined);
  return { type: 'declaration', hack, name, value: trimTokens(value), isImportant };
}
