// Parses a Ruby pattern into a small syntax tree with its flags already applied. Both the translation to JavaScript and
// the backtracking matcher read this tree.

import type { AlternativeElementNode, AlternativeNode, AssertionNode, GroupNode } from 'oniguruma-parser/parser';
import { type Alphabet, parseRuby } from './ruby-to-oniguruma.js';
import { ANY, translateCharacter, wordCharacter } from './translate-character-classes.js';

export type PatternNode =
  /** JavaScript source that matches one character or, for an anchor, a position. */
  | { kind: 'character' | 'anchor'; source: string }
  | { kind: 'sequence' | 'either'; children: PatternNode[] }
  | { kind: 'capture'; number: number; body: PatternNode }
  | RepeatNode
  | { kind: 'atomic' | 'absent'; body: PatternNode }
  | { kind: 'look'; isBehind: boolean; isNegated: boolean; body: PatternNode }
  | { kind: 'reference'; group: number | string; ignoreCase: boolean }
  | { kind: 'call'; group: number | string }
  | { kind: 'keep' | 'search-start' | 'grapheme' };

export interface RepeatNode {
  kind: 'repeat';
  min: number;
  max: number;
  isLazy: boolean;
  body: PatternNode;
}

export interface RubyPattern {
  /** The groups by number. Group 0 is the whole pattern. */
  groups: PatternNode[];
  /** Several groups may have one name. */
  names: Map<string, number[]>;
}

interface PatternFlags {
  ignoreCase: boolean;
  dotAll: boolean;
}

const character = (source: string): PatternNode => ({ kind: 'character', source });
const anchor = (source: string): PatternNode => ({ kind: 'anchor', source });
const combine = (kind: 'sequence' | 'either', nodes: PatternNode[]): PatternNode =>
  nodes.length === 1 ? nodes[0] : { kind, children: nodes };

const ANCHORS: Record<string, string> = {
  string_start: '^',
  string_end: '$',
  string_end_newline: String.raw`(?=\n?$)`,
  line_start: String.raw`(?:^|(?<=\n)(?!$))`,
  line_end: String.raw`(?=\n|$)`,
};

const LINE_BREAK = combine('either', [
  combine('sequence', [character(String.raw`\r`), character(String.raw`\n`)]),
  character(String.raw`(?:(?!\r\n)[\n-\r\x85\u2028\u2029])`),
]);

export function childrenOf(node: PatternNode): PatternNode[] {
  return 'children' in node ? node.children : 'body' in node ? [node.body] : [];
}

export function contains(node: PatternNode, isWanted: (node: PatternNode) => boolean): boolean {
  return isWanted(node) || childrenOf(node).some((child) => contains(child, isWanted));
}

export function listCaptures(node: PatternNode): number[] {
  return [...(node.kind === 'capture' ? [node.number] : []), ...childrenOf(node).flatMap(listCaptures)];
}

/** Throws if the pattern is not valid, or uses what cannot be matched as Ruby does. */
export function parseRubyPattern(source: string, flags: string): RubyPattern {
  const { tree, alphabet } = parseRuby(source, flags);
  const reader = new PatternReader(alphabet);
  reader.groups[0] = reader.readAlternatives(tree.body, tree.flags);
  return { groups: reader.groups, names: reader.names };
}

function withModifiers(flags: PatternFlags, { enable, disable }: GroupNode['flags'] = {}): PatternFlags {
  const isOn = (name: keyof PatternFlags): boolean => !disable?.[name] && (flags[name] || !!enable?.[name]);
  return { ignoreCase: isOn('ignoreCase'), dotAll: isOn('dotAll') };
}

class PatternReader {
  readonly groups: PatternNode[] = [];
  readonly names = new Map<string, number[]>();

  constructor(private readonly alphabet: Alphabet) {}

  readAlternatives(alternatives: AlternativeNode[], flags: PatternFlags): PatternNode {
    const options: PatternNode[] = [];
    for (const [index, { body }] of alternatives.entries()) {
      const nodes: PatternNode[] = [];
      for (const [position, node] of body.entries()) {
        if (node.type === 'Directive' && node.kind === 'flags') {
          // Ruby reads `a(?i)b|c` as `a(?i:b|c)`.
          const rest: AlternativeNode = { type: 'Alternative', body: body.slice(position + 1) };
          nodes.push(this.readAlternatives([rest, ...alternatives.slice(index + 1)], withModifiers(flags, node.flags)));
          return combine('either', [...options, combine('sequence', nodes)]);
        }
        nodes.push(this.readNode(node, flags, body[position + 1]));
      }
      options.push(combine('sequence', nodes));
    }
    return combine('either', options);
  }

  private readNode(node: AlternativeElementNode, flags: PatternFlags, next?: AlternativeElementNode): PatternNode {
    const { ignoreCase } = flags;
    switch (node.type) {
      case 'Character':
        return this.readLetter(node.value, ignoreCase);
      case 'CharacterSet':
        if (node.kind === 'dot') return character(flags.dotAll ? ANY : String.raw`[^\n]`);
        if (node.kind === 'newline') return LINE_BREAK;
        if (node.kind === 'text_segment') return { kind: 'grapheme' };
        return character(translateCharacter(node, this.alphabet, ignoreCase));
      case 'CharacterClass':
        return character(translateCharacter(node, this.alphabet, ignoreCase));
      case 'Assertion':
        return this.readAssertion(node, next);
      case 'Group': {
        const body = this.readAlternatives(node.body, withModifiers(flags, node.flags));
        return node.atomic ? { kind: 'atomic', body } : body;
      }
      case 'CapturingGroup': {
        const { number, name } = node;
        if (name) this.names.set(name, [...(this.names.get(name) ?? []), number]);
        this.groups[number] = { kind: 'capture', number, body: this.readAlternatives(node.body, flags) };
        return this.groups[number];
      }
      case 'Quantifier': {
        const { min, max, kind } = node;
        const repeat: PatternNode = {
          kind: 'repeat',
          min,
          max,
          isLazy: kind === 'lazy',
          body: this.readNode(node.body, flags),
        };
        return kind === 'possessive' ? { kind: 'atomic', body: repeat } : repeat;
      }
      case 'LookaroundAssertion': {
        const body = this.readAlternatives(node.body, flags);
        return { kind: 'look', isBehind: node.kind === 'lookbehind', isNegated: node.negate, body };
      }
      case 'AbsenceFunction':
        return { kind: 'absent', body: this.readAlternatives(node.body, flags) };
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

  /** One letter may be several in the other case, as `ß` is `SS`. */
  private readLetter(value: number, ignoreCase: boolean): PatternNode {
    const single = (code = 0): PatternNode =>
      character(translateCharacter({ type: 'Character', value: code }, 'default', ignoreCase));
    const upper = [...String.fromCodePoint(value).toUpperCase()];
    if (!ignoreCase || upper.length === 1) return single(value);
    const upperLetters = upper.map((letter) => single(letter.codePointAt(0)));
    return combine('either', [single(value), combine('sequence', upperLetters)]);
  }

  private readAssertion({ kind, negate }: AssertionNode, next?: AlternativeElementNode): PatternNode {
    if (kind === 'search_start') return { kind: 'search-start' };
    if (kind !== 'word_boundary') return anchor(ANCHORS[kind]);
    const word = wordCharacter(this.alphabet);
    // Before a plain letter, this look-behind means the same as `\b` and is many times as fast.
    if (!negate && next?.type === 'Character' && /\w/.test(String.fromCodePoint(next.value)))
      return anchor(`(?<!${word})`);
    const [afterWord, afterOther] = negate ? ['=', '!'] : ['!', '='];
    return anchor(`(?:(?<=${word})(?${afterWord}${word})|(?<!${word})(?${afterOther}${word}))`);
  }
}
