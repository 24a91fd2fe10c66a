// Most patterns mean the same to JavaScript's engine, which is many times as fast as ours. This tells which do.

import { capturesIn, childrenOf, contains, type Part, type Repeat, type RubyPattern } from './parts.js';

/** The pattern as JavaScript source for the `u` flag; undefined if that could match otherwise than Ruby. */
export function nativeSource({ groups, names }: RubyPattern): string | undefined {
  const nameOf = new Map(Array.from(names, ([name, [number]]) => [number, name]));
  let isFaithful = [...names].every(([name, numbers]) => numbers.length === 1 && /^[a-z_]\w*$/i.test(name));
  const unfaithful = (): string => {
    isFaithful = false;
    return '';
  };

  /** `captured` are the groups that are sure to have matched by then. */
  const write = (part: Part, captured: number[]): string => {
    switch (part.kind) {
      case 'character':
      case 'anchor':
        return part.source;
      case 'sequence': {
        const soFar = [...captured];
        return part.parts.reduce((source, next) => {
          const longer = source + write(next, soFar);
          soFar.push(...sureCaptures(next));
          return longer;
        }, '');
      }
      case 'either':
        return `(?:${part.parts.map((option) => write(option, captured)).join('|')})`;
      case 'capture':
        return `(${nameOf.has(part.number) ? `?<${nameOf.get(part.number)}>` : ''}${write(part.body, captured)})`;
      case 'look':
        // JavaScript reads a look-behind backwards, which shows in its groups.
        if (part.isBehind && capturesIn(part).length > 0) return unfaithful();
        return `(?${part.isBehind ? '<' : ''}${part.isNegated ? '!' : '='}${write(part.body, captured)})`;
      case 'repeat':
        return repeatSource(part, write(part.body, captured)) ?? unfaithful();
      case 'atomic': {
        const { body } = part;
        const isRun = body.kind === 'repeat' && body.body.kind === 'character' && !body.isLazy && body.max === Infinity;
        return isRun ? `${write(body, captured)}(?!${write(body.body, captured)})` : unfaithful();
      }
      case 'reference': {
        // To JavaScript a group that took no part is the empty text; in Ruby the reference fails.
        const number = names.get(String(part.group))?.[0] ?? Number(part.group);
        return captured.includes(number) && !part.ignoreCase ? `(?:\\${number})` : unfaithful();
      }
      default:
        return unfaithful();
    }
  };

  const source = write(groups[0], []);
  return isFaithful ? source : undefined;
}

function repeatSource(repeat: Repeat, body: string): string | undefined {
  const { min, max, isLazy } = repeat;
  // JavaScript rejects a round that takes nothing, and looks for a longer one. Ruby takes it and stops.
  if (mayBeEmpty(repeat.body)) {
    if (min !== 0 || max !== 1) return undefined;
    return isLazy ? `(?:|${body})` : `(?:${body}|)`;
  }
  // JavaScript forgets a round's groups when the next one starts.
  if (max > 1 && sureCaptures(repeat.body).length < capturesIn(repeat.body).length) return undefined;
  return `(?:${body})${quantifier(repeat)}`;
}

function quantifier({ min, max, isLazy }: Repeat): string {
  return `{${min},${max === Infinity ? '' : max}}${isLazy ? '?' : ''}`;
}

function mayBeEmpty(part: Part): boolean {
  if (part.kind === 'character') return false;
  if (part.kind === 'either') return part.parts.some(mayBeEmpty);
  if (part.kind === 'look' || (part.kind === 'repeat' && part.min === 0)) return true;
  return childrenOf(part).every(mayBeEmpty);
}

/** The groups that take part in every match of a part. */
function sureCaptures(part: Part): number[] {
  const mayBeSkipped =
    part.kind === 'either' || (part.kind === 'repeat' && part.min === 0) || (part.kind === 'look' && part.isNegated);
  if (mayBeSkipped) return [];
  return [...(part.kind === 'capture' ? [part.number] : []), ...childrenOf(part).flatMap(sureCaptures)];
}

/** Source that matches wherever the part does, and perhaps elsewhere. `isWhole` if it also reaches the part's end. */
export function openingOf(part: Part): { source: string; isWhole: boolean } {
  switch (part.kind) {
    case 'character':
    case 'anchor':
      return { source: part.source, isWhole: true };
    case 'keep':
    case 'look':
    case 'search-start':
      return { source: '', isWhole: true };
    case 'capture':
      return openingOf(part.body);
    case 'either': {
      const options = part.parts.map(openingOf);
      const source = `(?:${options.map((option) => option.source).join('|')})`;
      return { source, isWhole: options.every((option) => option.isWhole) };
    }
    case 'sequence': {
      const openings = part.parts.map(openingOf);
      const last = openings.findIndex(({ isWhole }) => !isWhole);
      const used = last < 0 ? openings : openings.slice(0, last + 1);
      return { source: used.map(({ source }) => source).join(''), isWhole: last < 0 };
    }
    case 'repeat': {
      const { source, isWhole } = openingOf(part.body);
      // Without its look-arounds, a repeat could have a great many more ways to try.
      if (isWhole && !contains(part, ({ kind }) => kind === 'look'))
        return { source: `(?:${source})${quantifier(part)}`, isWhole };
      return { source: part.min > 0 ? source : '', isWhole: false };
    }
    default:
      return { source: part.kind === 'atomic' ? openingOf(part.body).source : '', isWhole: false };
  }
}
