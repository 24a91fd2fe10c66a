// Splits JavaScript into tokens that stay equal when a minifier renames variables or a bundler renumbers modules.
import type { ObjectExpression, Token as SourceToken } from 'acorn';
import { countLeading } from '../../../base/binary-search.js';
import { lazyRequire } from '../../../base/lazy-load.js';
import { type BindingUse, findBindings } from './find-minifiable-names.js';
import { bindModuleNumbers } from './find-webpack-module-ids.js';

const acorn = lazyRequire<typeof import('acorn')>('acorn');

export interface ScriptToken extends Omit<BindingUse, 'isPinned'> {
  text: string;
  /** Equal for tokens that mean the same. Empty for a name that has a binding and is not public. */
  key: string;
  /** What a pinned name or number must stay. */
  pinnedKey?: string;
  hasSpaceBefore: boolean;
  /** True for a string, number or template, as opposed to code. */
  isValue: boolean;
}

type PlacedToken = ScriptToken & { start: number };

/** Undefined if the source is not JavaScript. A classic script's top-level names are globals, so they count. */
export function tokenizeScript(source: string, isModule: boolean): ScriptToken[] | undefined {
  const parsed = (!isModule && parseAs(source, 'script')) || parseAs(source, 'module');
  if (!parsed) return undefined;
  const { program, sourceTokens, semicolons } = parsed;
  const bound = findBindings(program);
  const { tables } = bindModuleNumbers(program, bound);
  const tokens: PlacedToken[] = [];
  let end = 0;
  for (const token of sourceTokens) {
    const { label } = token.type;
    const text = source.slice(token.start, token.end);
    const variable = bound.get(token.start);
    const key = variable && !variable.exposure ? '' : toTokenKey(token, text);
    const isValue = label === 'string' || label === 'num' || label === 'template';
    const { start } = token;
    if (label !== 'eof')
      tokens.push({
        text,
        key,
        hasSpaceBefore: start > end,
        isValue,
        start,
        binding: variable?.binding,
        isDeclaration: variable?.isDeclaration,
        exposure: variable?.exposure,
        pinnedKey: variable?.isPinned ? toTokenKey(token, text) : undefined,
      });
    end = token.end;
    // A line break that ends a statement is not mere formatting.
    if (semicolons.has(end) && text) tokens.push({ text: ';', key: ';', hasSpaceBefore: false, isValue: false, start });
  }
  for (const table of tables) sortModules(tokens, table);
  return tokens;
}

/** The numbers of the webpack modules that a script defines or requires. */
export function listModuleNumbers(source: string): Set<unknown> {
  const program = (parseAs(source, 'script') ?? parseAs(source, 'module'))?.program;
  return program ? bindModuleNumbers(program, findBindings(program)).usedNumbers : new Set();
}

function toTokenKey(token: SourceToken, text: string): string {
  const { type, value } = token as SourceToken & { value: unknown };
  // With an escape in it, the directive has no effect.
  if (value === 'use strict' && text.includes('\\')) return text;
  if (type.label === 'string' || type.label === 'num') return `${typeof value} ${value}`;
  return /template/i.test(type.label) ? `template ${text}` : text;
}

function parseAs(source: string, sourceType: 'script' | 'module') {
  const sourceTokens: SourceToken[] = [];
  const semicolons = new Set<number>();
  try {
    const program = acorn().parse(source, {
      ecmaVersion: 'latest',
      sourceType,
      ranges: true,
      onToken: sourceTokens,
      onInsertedSemicolon: (position) => semicolons.add(position),
    });
    return { program, sourceTokens, semicolons };
  } catch {
    return undefined;
  }
}

/** Renumbering shuffles a table's modules, so sort them by their code, and by their literals only in a tie. */
function sortModules(tokens: PlacedToken[], { properties }: ObjectExpression): void {
  const modules = properties.map(({ start, end }) =>
    tokens.slice(findTokenIndex(tokens, start), findTokenIndex(tokens, end)),
  );
  if (modules.length < 2) return;
  const keyed = modules.map((moduleTokens) => ({
    moduleTokens,
    order: [
      moduleTokens.map(({ key, isValue }) => (isValue ? '' : key)).join(),
      moduleTokens.map(({ key }) => key).join(),
    ].join('\0'),
  }));
  keyed.sort((a, b) => (a.order < b.order ? -1 : Number(a.order > b.order)));
  const first = findTokenIndex(tokens, properties[0].start);
  const comma = tokens[first + modules[0].length];
  const sorted = keyed.flatMap(({ moduleTokens }) => [...moduleTokens, comma]).slice(0, -1);
  for (const [index, token] of sorted.entries()) tokens[first + index] = token;
}

/** The index of the first token from `position` on. Tables that are already sorted lie wholly on one side of it. */
function findTokenIndex(tokens: PlacedToken[], position: number): number {
  return countLeading(tokens.length, (index) => tokens[index].start < position);
}
