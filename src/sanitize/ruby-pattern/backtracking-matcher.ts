// A backtracking matcher with Ruby's semantics, for the patterns that have no JavaScript equivalent, such as those with
// `\K`.

import { escapeRegex } from '../../base/text-helpers.js';
import {
  childrenOf,
  contains,
  listCaptures,
  type PatternNode,
  type RepeatNode,
  type RubyPattern,
} from './parse-to-syntax-tree.js';

/** The state of an attempt to match: its offset in the text and the ranges of its groups. */
export interface MatchState {
  /** Where the match begins, which `\K` moves. */
  start: number;
  at: number;
  spans: ([number, number] | undefined)[];
}

type MatchStates = IterableIterator<MatchState>;

const stickyRegexes = new WeakMap<PatternNode, RegExp>();
let graphemes: Intl.Segmenter | undefined;

export class BacktrackingMatcher {
  constructor(
    private readonly pattern: RubyPattern,
    private readonly text: string,
    private readonly searchStart: number,
  ) {}

  matchAt(at: number): MatchState | undefined {
    return this.matches(this.pattern.groups[0], { start: at, at, spans: [] }).next().value;
  }

  /** Yields the state after each way in which a node matches from here, the preferred way first. */
  private *matches(node: PatternNode, from: MatchState): MatchStates {
    switch (node.kind) {
      case 'character':
      case 'anchor': {
        const at = this.matchSource(node, from.at);
        if (at >= 0) yield { ...from, at };
        return;
      }
      case 'sequence':
        return yield* this.sequence(node.children, from);
      case 'either':
        for (const option of node.children) yield* this.matches(option, from);
        return;
      case 'capture':
        for (const state of this.matches(node.body, withSpan(from, node.number, undefined)))
          yield withSpan(state, node.number, [from.at, state.at]);
        return;
      case 'repeat':
        return yield* node.body.kind === 'character'
          ? this.repeatCharacter(node, node.body, from)
          : this.repeat(node, from);
      case 'atomic':
        for (const state of this.matches(node.body, from)) return yield state;
        return;
      case 'look': {
        const state = node.isBehind ? this.matchBehind(node.body, from) : this.matches(node.body, from).next().value;
        if (node.isNegated === !state) yield { ...(state ?? from), at: from.at };
        return;
      }
      case 'absent':
        return yield* this.absent(node.body, from);
      case 'reference':
        return yield* this.reference(this.resolveGroup(node.group), node.ignoreCase, from);
      case 'call':
        return yield* this.matches(this.pattern.groups[this.resolveGroup(node.group)[0]], from);
      case 'keep':
        return yield { ...from, start: from.at };
      case 'search-start':
        if (from.at === this.searchStart) yield from;
        return;
      case 'grapheme': {
        graphemes ??= new Intl.Segmenter();
        const [first] = graphemes.segment(this.text.slice(from.at, from.at + 256));
        if (first) yield { ...from, at: from.at + first.segment.length };
      }
    }
  }

  private *sequence(nodes: PatternNode[], from: MatchState): MatchStates {
    const stack: MatchStates[] = [[from].values()];
    while (stack.length > 0) {
      const { value: state } = stack[stack.length - 1].next();
      if (!state) stack.pop();
      else if (stack.length > nodes.length) yield state;
      else stack.push(this.matches(nodes[stack.length - 1], state));
    }
  }

  /** Uses an explicit stack, as a long page may need more iterations than the call stack has room for. */
  private *repeat({ min, max, isLazy, body }: RepeatNode, from: MatchState): MatchStates {
    const iterations: { from: MatchState; matches: MatchStates }[] = [];
    let reached: MatchState | undefined = from;
    while (reached || iterations.length > 0) {
      if (reached) {
        if (isLazy && iterations.length >= min) yield reached;
        iterations.push({
          from: reached,
          matches: iterations.length < max ? this.matches(body, reached) : [].values(),
        });
      }
      const iteration = iterations[iterations.length - 1];
      reached = iteration.matches.next().value;
      if (!reached) {
        iterations.pop();
        if (!isLazy && iterations.length >= min) yield iteration.from;
      } else if (reached.at === iteration.from.at && iterations.length > min && max === Infinity) {
        const verdict = decideAfterEmptyIteration(body, iteration.from, reached);
        if (verdict === 'stop') yield reached;
        if (verdict !== 'continue') reached = undefined;
      }
    }
  }

  /** A repeat of one character, which needs no stack. */
  private *repeatCharacter(
    { min, max, isLazy }: RepeatNode,
    character: PatternNode & { source: string },
    from: MatchState,
  ): MatchStates {
    let count = 0;
    let { at } = from;
    for (; ; count++) {
      if (isLazy && count >= min) yield { ...from, at };
      const next = count < max ? this.matchSource(character, at) : -1;
      if (next < 0) break;
      at = next;
    }
    for (; !isLazy && count >= min; count--, at = this.previousOffset(at)) yield { ...from, at };
  }

  private matchBehind(body: PatternNode, from: MatchState): MatchState | undefined {
    const maxCharacters = countMaxCharacters(body);
    for (let at = from.at, count = 0; at >= 0 && count <= maxCharacters; at = this.previousOffset(at), count++) {
      for (const state of this.matches(body, { ...from, at })) if (state.at === from.at) return state;
    }
    return undefined;
  }

  /** `(?~body)`: any text that holds no match of the body, the longest first. Ruby tries one match at each place. */
  private *absent(body: PatternNode, from: MatchState): MatchStates {
    let last = this.text.length;
    let matcher: BacktrackingMatcher = this;
    for (let at = from.at; at < last || at === from.at; at += (this.text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1) {
      const state = matcher.matches(body, { ...from, at }).next().value;
      if (!state) continue;
      last = state.at === at && at > from.at ? at : this.previousOffset(state.at);
      matcher = new BacktrackingMatcher(this.pattern, this.text.slice(0, last), this.searchStart);
    }
    for (let at = last; at >= from.at; at = this.previousOffset(at)) yield { ...from, at };
  }

  private *reference(numbers: number[], ignoreCase: boolean, from: MatchState): MatchStates {
    for (const span of numbers.toReversed().map((number) => from.spans[number])) {
      if (!span) continue;
      const wanted = this.text.slice(...span);
      const found = this.text.slice(from.at, from.at + wanted.length);
      if (found === wanted || (ignoreCase && new RegExp(`^${escapeRegex(wanted)}$`, 'iu').test(found)))
        return yield { ...from, at: from.at + wanted.length };
    }
  }

  private resolveGroup(group: number | string): number[] {
    return this.pattern.names.get(String(group)) ?? [Number(group)];
  }

  /** The offset after a character or anchor that matches at `at`, or -1 if it does not match there. */
  private matchSource(node: PatternNode & { source: string }, at: number): number {
    let regex = stickyRegexes.get(node);
    if (!regex) {
      regex = new RegExp(node.source, 'uy');
      stickyRegexes.set(node, regex);
    }
    regex.lastIndex = at;
    return regex.test(this.text) ? regex.lastIndex : -1;
  }

  private previousOffset(at: number): number {
    return at - ((this.text.codePointAt(at - 2) ?? 0) > 0xffff ? 2 : 1);
  }
}

function withSpan(state: MatchState, number: number, span: [number, number] | undefined): MatchState {
  const spans = state.spans.slice();
  spans[number] = span;
  return { ...state, spans };
}

/** In Ruby an iteration that matched the empty text ends a repeat, unless it changed a group. */
function decideAfterEmptyIteration(
  body: PatternNode,
  before: MatchState,
  after: MatchState,
): 'continue' | 'stop' | 'fail' {
  // A group in a look-around may capture text in every iteration, so the repeat would never end.
  if (contains(body, (node) => node.kind === 'look' && listCaptures(node).length > 0)) return 'stop';
  const replaced = listCaptures(body)
    .filter((number) => before.spans[number] !== after.spans[number])
    .map((number) => before.spans[number]);
  if (replaced.some((span) => !span || span[0] !== span[1])) return 'continue';
  return replaced.some((span) => span && span[1] !== after.at) ? 'fail' : 'stop';
}

function countMaxCharacters(node: PatternNode): number {
  if (node.kind === 'character') return 1;
  if (node.kind === 'look') return 0;
  if (['absent', 'call', 'grapheme', 'reference'].includes(node.kind)) return Infinity;
  const lengths = childrenOf(node).map(countMaxCharacters);
  if (node.kind === 'repeat') return lengths[0] * node.max || 0;
  return node.kind === 'either' ? Math.max(...lengths) : lengths.reduce((sum, length) => sum + length, 0);
}
