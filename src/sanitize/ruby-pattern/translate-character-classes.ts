// Ruby's characters and classes as JavaScript source for the `u` flag. The `v` flag is faulty on Node 20, and the `i`
// flag cannot be set for a part of a pattern there, so neither is used.

import type { CharacterClassElementNode, CharacterClassNode, CharacterSetNode } from 'oniguruma-parser/parser';
import { lazyRequire } from '../../base/lazy-load.js';
import type { Alphabet } from './ruby-to-oniguruma.js';

const translator = lazyRequire<typeof import('oniguruma-to-es')>('oniguruma-to-es');

export const ANY = String.raw`[\s\S]`;

const UNPRINTABLE = String.raw`\p{Cc}\p{Cn}\p{Cs}`;

/** What stands between the brackets for each named class: in ASCII, and in Unicode. */
const NAMED_CLASSES: Record<string, [string, string]> = {
  alnum: ['a-zA-Z0-9', String.raw`\p{Alpha}\p{Nd}`],
  alpha: ['a-zA-Z', String.raw`\p{Alpha}`],
  ascii: [String.raw`\p{ASCII}`, String.raw`\p{ASCII}`],
  blank: [String.raw` \t`, String.raw`\p{Zs}\t`],
  cntrl: [String.raw`\x00-\x1f\x7f`, String.raw`\p{Cc}`],
  digit: ['0-9', String.raw`\p{Nd}`],
  graph: ['!-~', String.raw`^\p{space}${UNPRINTABLE}`],
  lower: ['a-z', String.raw`\p{Lower}`],
  print: [' -~', String.raw`^\p{Zl}\p{Zp}${UNPRINTABLE}`],
  punct: [String.raw`!-/:-@\[-\x60{-~`, String.raw`\p{P}$+<=>^\x60|~`],
  space: [String.raw` \t-\r`, String.raw`\p{space}`],
  upper: ['A-Z', String.raw`\p{Upper}`],
  word: ['a-zA-Z0-9_', String.raw`\p{Alpha}\p{M}\p{Nd}\p{Pc}`],
  xdigit: ['0-9a-fA-F', '0-9a-fA-F'],
};

/** The characters that `\b` counts as part of a word. Ruby includes Latin-1's superscript digits and fractions. */
export function wordCharacter(alphabet: Alphabet): string {
  return alphabet === 'ascii' ? `[${NAMED_CLASSES.word[0]}]` : `[${NAMED_CLASSES.word[1]}²³¹¼-¾]`;
}

/** Regex source that matches one character. A quantifier can follow it with no group around it. */
export function translateCharacter(node: CharacterClassElementNode, alphabet: Alphabet, ignoreCase: boolean): string {
  const isNegated = 'negate' in node && !!node.negate;
  const positive = isNegated ? ({ ...node, negate: false } as typeof node) : node;
  let source = translateNode(positive, alphabet);
  if (ignoreCase) {
    const otherCases = findOtherCases(translateNode(withoutShorthands(positive), alphabet));
    if (otherCases) source = union([source, `[${otherCases}]`]);
  }
  return isNegated ? complement(source) : source;
}

export function literal(codePoint: number): string {
  const character = String.fromCodePoint(codePoint);
  return /[\w <>="']/.test(character) ? character : `\\u{${codePoint.toString(16)}}`;
}

function translateNode(node: CharacterClassElementNode, alphabet: Alphabet): string {
  if (node.type === 'Character') return `[${literal(node.value)}]`;
  if (node.type === 'CharacterClassRange') return `[${literal(node.min.value)}-${literal(node.max.value)}]`;
  const source = node.type === 'CharacterSet' ? translateSet(node, alphabet) : translateClass(node, alphabet);
  return node.negate ? complement(source) : source;
}

function translateSet({ kind, value = '' }: CharacterSetNode, alphabet: Alphabet): string {
  if (kind === 'property' && Object.hasOwn(NAMED_CLASSES, value)) return `[${NAMED_CLASSES[value][1]}]`;
  if (kind === 'property') return `[${translator().toRegExp(`\\p{${value}}`, { target: 'ES2018' }).source}]`;
  const isUnicode = kind === 'posix' ? alphabet !== 'ascii' : alphabet === 'unicode';
  return `[${NAMED_CLASSES[kind === 'posix' ? value : kind === 'hex' ? 'xdigit' : kind][Number(isUnicode)]}]`;
}

function translateClass({ kind, body }: CharacterClassNode, alphabet: Alphabet): string {
  const members = body.map((member) => translateNode(member, alphabet));
  return kind === 'union' ? union(members) : `(?:${members.map((member) => `(?=${member})`).join('')}${ANY})`;
}

const isPlainClass = (source: string): boolean => /^\[(?!\^)/.test(source);

function union(members: string[]): string {
  const plain = members.filter(isPlainClass).map((member) => member.slice(1, -1));
  const rest = members.filter((member) => !isPlainClass(member));
  if (plain.length === 0 && rest.length === 1) return rest[0];
  const joined = `[${plain.join('')}]`;
  // A look-ahead keeps overlapping members from giving the engine a second way to backtrack.
  return rest.length === 0 ? joined : `(?:(?=${[joined, ...rest].join('|')})${ANY})`;
}

function complement(source: string): string {
  if (isPlainClass(source)) return `[^${source.slice(1)}`;
  return source.startsWith('[^') ? `[${source.slice(2)}` : `(?:(?!${source})${ANY})`;
}

/**
 * Drops shorthands such as `\w` before case folding. They hold both cases already, and their `k` must not bring in the
 * Kelvin sign.
 */
function withoutShorthands(node: CharacterClassElementNode): CharacterClassElementNode {
  if (node.type === 'CharacterSet' && node.value === undefined)
    return { type: 'CharacterClass', kind: 'union', negate: false, body: [] };
  const isUnion = node.type === 'CharacterClass' && node.kind === 'union' && !node.negate;
  return isUnion ? { ...node, body: node.body.map(withoutShorthands) } : node;
}

const LAST_CASED_CODE_POINT = 0x1e943;
let casedCharacters: string | undefined;

/** The characters outside a set that differ from one in it by case alone. */
function findOtherCases(source: string): string {
  casedCharacters ??= Array.from({ length: LAST_CASED_CODE_POINT + 1 }, (_, code) => String.fromCodePoint(code))
    .join('')
    .replace(/\P{Changes_When_Casemapped}+/gu, '');
  const members = casedCharacters.match(new RegExp(source, 'gu'))?.join('') ?? '';
  // A class of several letters must not gain `k` and `s` just because it holds the Kelvin sign and the long s.
  const seeds = members.length > 1 ? members.replace(/[\u212a\u017f]/g, '') : members;
  const inAllCases = casedCharacters.match(new RegExp(`[${seeds}]`, 'giu')) ?? [];
  return inAllCases.filter((character) => !members.includes(character)).join('');
}
