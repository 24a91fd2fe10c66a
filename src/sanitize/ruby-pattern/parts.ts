// A Ruby pattern as a small tree with no flags left in it, which both ways of matching read.

import type { AlternativeElementNode, AlternativeNode, AssertionNode, GroupNode } from 'oniguruma-parser/parser';
import { ANY, characterSource, wordCharacter } from './characters.js';
import { type Alphabet, parseRuby } from './dialect.js';

export type Part =
  /** JavaScript source for one character, and for a test that takes none. */
  | { kind: 'character' | 'anchor'; source: string }
  | { kind: 'sequence' | 'either'; parts: Part[] }
  | { kind: 'capture'; number: number; body: Part }
  | Repeat
  | { kind: 'atomic' | 'absent'; body: Part }
  | { kind: 'look'; isBehind: boolean; isNegated: boolean; body: Part }
  | { kind: 'reference'; group: number | string; ignoreCase: boolean }
  | { kind: 'call'; group: number | string }
  | { kind: 'keep' | 'search-start' | 'grapheme' };

export interface Repeat {
  kind: 'repeat';
  min: number;
  max: number;
  isLazy: boolean;
  body: Part;
}

export interface RubyPattern {
  /** By number. The first is the whole pattern. */
  groups: Part[];
  /** Several groups may have one name. */
  names: Map<string, number[]>;
}

interface Flags {
  ignoreCase: boolean;
  dotAll: boolean;
}

const character = (source: string): Part => ({ kind: 'character', source });
const anchor = (source: string): Part => ({ kind: 'anchor', source });
const joined = (kind: 'sequence' | 'either', parts: Part[]): Part => (parts.length === 1 ? parts[0] : { kind, parts });

const ANCHORS: Record<string, string> = {
  string_start: '^',
  string_end: '$',
  string_end_newline: String.raw`(?=\n?$)`,
  line_start: String.raw`(?:^|(?<=\n)(?!$))`,
  line_end: String.raw`(?=\n|$)`,
};

const LINE_BREAK = joined('either', [
  joined('sequence', [character(String.raw`\r`), character(String.raw`\n`)]),
  character(String.raw`(?:(?!\r\n)[\n-\r\x85\u2028\u2029])`),
]);

export function childrenOf(part: Part): Part[] {
  return 'parts' in part ? part.parts : 'body' in part ? [part.body] : [];
}

export function contains(part: Part, isWanted: (part: Part) => boolean): boolean {
  return isWanted(part) || childrenOf(part).some((child) => contains(child, isWanted));
}

export function capturesIn(part: Part): number[] {
  return [...(part.kind === 'capture' ? [part.number] : []), ...childrenOf(part).flatMap(capturesIn)];
}

/** Throws if the pattern is not valid, or uses what cannot be matched as Ruby does. */
export function readPattern(source: string, flags: string): RubyPattern {
  const { tree, alphabet } = parseRuby(source, flags);
  const reader = new Reader(alphabet);
  reader.groups[0] = reader.alternatives(tree.body, tree.flags);
  return { groups: reader.groups, names: reader.names };
}

function withModifiers(flags: Flags, { enable, disable }: GroupNode['flags'] = {}): Flags {
  const isOn = (name: keyof Flags): boolean => !disable?.[name] && (flags[name] || !!enable?.[name]);
  return { ignoreCase: isOn('ignoreCase'), dotAll: isOn('dotAll') };
}

class Reader {
  readonly groups: Part[] = [];
  readonly names = new Map<string, number[]>();

  constructor(private readonly alphabet: Alphabet) {}

  alternatives(alternatives: AlternativeNode[], flags: Flags): Part {
    const options: Part[] = [];
    for (const [index, { body }] of alternatives.entries()) {
      const parts: Part[] = [];
      for (const [position, node] of body.entries()) {
        if (node.type === 'Directive' && node.kind === 'flags') {
          // Ruby reads `a(?i)b|c` as `a(?i:b|c)`.
          const rest: AlternativeNode = { type: 'Alternative', body: body.slice(position + 1) };
          parts.push(this.alternatives([rest, ...alternatives.slice(index + 1)], withModifiers(flags, node.flags)));
          return joined('either', [...options, joined('sequence', parts)]);
        }
        parts.push(this.part(node, flags, body[position + 1]));
      }
      options.push(joined('sequence', parts));
    }
    return joined('either', options);
  }

  private part(node: AlternativeElementNode, flags: Flags, next?: AlternativeElementNode): Part {
    const { ignoreCase } = flags;
    switch (node.type) {
      case 'Character':
        return this.letter(node.value, ignoreCase);
      case 'CharacterSet':
        if (node.kind === 'dot') return character(flags.dotAll ? ANY : String.raw`[^\n]`);
        if (node.kind === 'newline') return LINE_BREAK;
        if (node.kind === 'text_segment') return { kind: 'grapheme' };
        return character(characterSource(node, this.alphabet, ignoreCase));
      case 'CharacterClass':
        return character(characterSource(node, this.alphabet, ignoreCase));
      case 'Assertion':
        return this.assertion(node, next);
      case 'Group': {
        const body = this.alternatives(node.body, withModifiers(flags, node.flags));
        return node.atomic ? { kind: 'atomic', body } : body;
      }
      case 'CapturingGroup': {
        const { number, name } = node;
        if (name) this.names.set(name, [...(this.names.get(name) ?? []), number]);
        this.groups[number] = { kind: 'capture', number, body: this.alternatives(node.body, flags) };
        return this.groups[number];
      }
      case 'Quantifier': {
        const { min, max, kind } = node;
        const repeat: Part = { kind: 'repeat', min, max, isLazy: kind === 'lazy', body: this.part(node.body, flags) };
        return kind === 'possessive' ? { kind: 'atomic', body: repeat } : repeat;
      }
      case 'LookaroundAssertion': {
        const body = this.alternatives(node.body, flags);
        return { kind: 'look', isBehind: node.kind === 'lookbehind', isNegated: node.negate, body };
      }
      case 'AbsenceFunction':
        return { kind: 'absent', body: this.alternatives(node.body, flags) };
      case 'Backreference':
        return { kind: 'reference', group: node.ref, ignoreCase };
      case 'Subroutine':
        return { kind: 'call', group: node.ref };
      case 'Directive':
        return { kind: 'keep' };
      default:
        throw new Error(`Ruby has no "(*${node.kind.toUpperCase()})"`);
    }
  }

  /** In the other case a letter may be several, as `ß` is `SS`. */
  private letter(value: number, ignoreCase: boolean): Part {
    const one = (code = 0): Part =>
      character(characterSource({ type: 'Character', value: code }, 'default', ignoreCase));
    const upper = [...String.fromCodePoint(value).toUpperCase()];
    if (!ignoreCase || upper.length === 1) return one(value);
    const spelledOut = upper.map((letter) => one(letter.codePointAt(0)));
    return joined('either', [one(value), joined('sequence', spelledOut)]);
  }

  private assertion({ kind, negate }: AssertionNode, next?: AlternativeElementNode): Part {
    if (kind === 'search_start') return { kind: 'search-start' };
    if (kind !== 'word_boundary') return anchor(ANCHORS[kind]);
    const word = wordCharacter(this.alphabet);
    // The same meaning before a plain letter, and many times as fast.
    if (!negate && next?.type === 'Character' && /\w/.test(String.fromCodePoint(next.value)))
      return anchor(`(?<!${word})`);
    const [afterWord, afterOther] = negate ? ['=', '!'] : ['!', '='];
    return anchor(`(?:(?<=${word})(?${afterWord}${word})|(?<!${word})(?${afterOther}${word}))`);
  }
}
