// A backtracking matcher with Ruby's rules, for the patterns that JavaScript's engine cannot be given.

import { escapeRegex } from '../../base/text.js';
import { capturesIn, childrenOf, contains, type Part, type Repeat, type RubyPattern } from './parts.js';

/** How far a try at a match has come. */
export interface Progress {
  /** Where the match begins, which `\K` moves. */
  start: number;
  at: number;
  spans: ([number, number] | undefined)[];
}

type Ways = IterableIterator<Progress>;

const stickyRegexes = new WeakMap<Part, RegExp>();
let graphemes: Intl.Segmenter | undefined;

export class Walker {
  constructor(
    private readonly pattern: RubyPattern,
    private readonly text: string,
    private readonly searchStart: number,
  ) {}

  matchAt(at: number): Progress | undefined {
    return this.ways(this.pattern.groups[0], { start: at, at, spans: [] }).next().value;
  }

  /** Each way in which a part matches from here, the preferred one first. */
  private *ways(part: Part, from: Progress): Ways {
    switch (part.kind) {
      case 'character':
      case 'anchor': {
        const at = this.endOf(part, from.at);
        if (at >= 0) yield { ...from, at };
        return;
      }
      case 'sequence':
        return yield* this.sequence(part.parts, from);
      case 'either':
        for (const option of part.parts) yield* this.ways(option, from);
        return;
      case 'capture':
        for (const way of this.ways(part.body, withSpan(from, part.number, undefined)))
          yield withSpan(way, part.number, [from.at, way.at]);
        return;
      case 'repeat':
        return yield* part.body.kind === 'character' ? this.run(part, part.body, from) : this.repeat(part, from);
      case 'atomic':
        for (const way of this.ways(part.body, from)) return yield way;
        return;
      case 'look': {
        const way = part.isBehind ? this.endingAt(part.body, from) : this.ways(part.body, from).next().value;
        if (part.isNegated === !way) yield { ...(way ?? from), at: from.at };
        return;
      }
      case 'absent':
        return yield* this.absent(part.body, from);
      case 'reference':
        return yield* this.reference(this.numbersOf(part.group), part.ignoreCase, from);
      case 'call':
        return yield* this.ways(this.pattern.groups[this.numbersOf(part.group)[0]], from);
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

  private *sequence(parts: Part[], from: Progress): Ways {
    const open: Ways[] = [[from].values()];
    while (open.length > 0) {
      const { value: way } = open[open.length - 1].next();
      if (!way) open.pop();
      else if (open.length > parts.length) yield way;
      else open.push(this.ways(parts[open.length - 1], way));
    }
  }

  /** It keeps its own stack, as a page may have more rounds than the call stack has room for. */
  private *repeat({ min, max, isLazy, body }: Repeat, from: Progress): Ways {
    const rounds: { from: Progress; ways: Ways }[] = [];
    let reached: Progress | undefined = from;
    while (reached || rounds.length > 0) {
      if (reached) {
        if (isLazy && rounds.length >= min) yield reached;
        rounds.push({ from: reached, ways: rounds.length < max ? this.ways(body, reached) : [].values() });
      }
      const round = rounds[rounds.length - 1];
      reached = round.ways.next().value;
      if (!reached) {
        rounds.pop();
        if (!isLazy && rounds.length >= min) yield round.from;
      } else if (reached.at === round.from.at && rounds.length > min && max === Infinity) {
        const verdict = afterEmptyRound(body, round.from, reached);
        if (verdict === 'stop') yield reached;
        if (verdict !== 'go on') reached = undefined;
      }
    }
  }

  /** A repeat of one character, which needs no stack. */
  private *run({ min, max, isLazy }: Repeat, character: Part & { source: string }, from: Progress): Ways {
    let count = 0;
    let { at } = from;
    for (; ; count++) {
      if (isLazy && count >= min) yield { ...from, at };
      const next = count < max ? this.endOf(character, at) : -1;
      if (next < 0) break;
      at = next;
    }
    for (; !isLazy && count >= min; count--, at = this.before(at)) yield { ...from, at };
  }

  private endingAt(body: Part, from: Progress): Progress | undefined {
    const most = mostCharacters(body);
    for (let at = from.at, count = 0; at >= 0 && count <= most; at = this.before(at), count++) {
      for (const way of this.ways(body, { ...from, at })) if (way.at === from.at) return way;
    }
    return undefined;
  }

  /** `(?~body)`: any text that holds no match of the body, the longest first. Ruby tries one match at each place. */
  private *absent(body: Part, from: Progress): Ways {
    let last = this.text.length;
    let within: Walker = this;
    for (let at = from.at; at < last || at === from.at; at += (this.text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1) {
      const way = within.ways(body, { ...from, at }).next().value;
      if (!way) continue;
      last = way.at === at && at > from.at ? at : this.before(way.at);
      within = new Walker(this.pattern, this.text.slice(0, last), this.searchStart);
    }
    for (let at = last; at >= from.at; at = this.before(at)) yield { ...from, at };
  }

  private *reference(numbers: number[], ignoreCase: boolean, from: Progress): Ways {
    for (const span of numbers.toReversed().map((number) => from.spans[number])) {
      if (!span) continue;
      const wanted = this.text.slice(...span);
      const found = this.text.slice(from.at, from.at + wanted.length);
      if (found === wanted || (ignoreCase && new RegExp(`^${escapeRegex(wanted)}$`, 'iu').test(found)))
        return yield { ...from, at: from.at + wanted.length };
    }
  }

  private numbersOf(group: number | string): number[] {
    return this.pattern.names.get(String(group)) ?? [Number(group)];
  }

  /** Where a character or anchor that stands at this place ends, or -1. */
  private endOf(part: Part & { source: string }, at: number): number {
    let regex = stickyRegexes.get(part);
    if (!regex) {
      regex = new RegExp(part.source, 'uy');
      stickyRegexes.set(part, regex);
    }
    regex.lastIndex = at;
    return regex.test(this.text) ? regex.lastIndex : -1;
  }

  private before(at: number): number {
    return at - ((this.text.codePointAt(at - 2) ?? 0) > 0xffff ? 2 : 1);
  }
}

function withSpan(progress: Progress, number: number, span: [number, number] | undefined): Progress {
  const spans = progress.spans.slice();
  spans[number] = span;
  return { ...progress, spans };
}

/** A round that took nothing ends a repeat, unless it changed a group. */
function afterEmptyRound(body: Part, before: Progress, after: Progress): 'go on' | 'stop' | 'fail' {
  // A group in a look-around may hold text in every round, so that the repeat would never end.
  if (contains(body, (part) => part.kind === 'look' && capturesIn(part).length > 0)) return 'stop';
  const replaced = capturesIn(body)
    .filter((number) => before.spans[number] !== after.spans[number])
    .map((number) => before.spans[number]);
  if (replaced.some((span) => !span || span[0] !== span[1])) return 'go on';
  return replaced.some((span) => span && span[1] !== after.at) ? 'fail' : 'stop';
}

function mostCharacters(part: Part): number {
  if (part.kind === 'character') return 1;
  if (part.kind === 'look') return 0;
  if (['absent', 'call', 'grapheme', 'reference'].includes(part.kind)) return Infinity;
  const lengths = childrenOf(part).map(mostCharacters);
  if (part.kind === 'repeat') return lengths[0] * part.max || 0;
  return part.kind === 'either' ? Math.max(...lengths) : lengths.reduce((sum, length) => sum + length, 0);
}
