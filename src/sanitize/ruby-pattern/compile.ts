import { PageError } from '../../base/errors.js';
import { nativeSource, openingOf } from './native.js';
import { type RubyPattern, readPattern } from './parts.js';
import { type Progress, Walker } from './walker.js';

/** V8 also finds an empty match between the two halves of an emoji, where no character follows. */
const BETWEEN_CHARACTERS = String.raw`(?=[\s\S]|$)`;

/** A global regular expression that matches as the Ruby pattern does. Throws if there can be none. */
export function compileRuby(source: string, flags: string): RegExp {
  const pattern = readPattern(source, flags);
  const native = nativeSource(pattern);
  return native === undefined ? walkingRegex(pattern, source) : new RegExp(native + BETWEEN_CHARACTERS, 'gu');
}

/** JavaScript's engine finds the places at which a match may begin, and the walker tries each. */
function walkingRegex(pattern: RubyPattern, source: string): RegExp {
  // A class of its own, as `matchAll` makes a copy from nothing but the source and flags.
  class WalkingRegex extends RegExp {
    override exec(text: string): RegExpExecArray | null {
      const walker = new Walker(pattern, text, this.lastIndex);
      for (let opening = super.exec(text); opening; opening = super.exec(text)) {
        const found = tryAt(walker, opening.index);
        this.lastIndex = found?.at ?? opening.index + ((text.codePointAt(opening.index) ?? 0) > 0xffff ? 2 : 1);
        if (found) return toMatch(found, text, pattern);
      }
      return null;
    }
  }
  const tryAt = (walker: Walker, at: number): Progress | undefined => {
    try {
      return walker.matchAt(at);
    } catch (error) {
      throw error instanceof RangeError ? new PageError(`the pattern /${source}/ calls itself too deeply`) : error;
    }
  };
  return new WalkingRegex(openingOf(pattern.groups[0]).source + BETWEEN_CHARACTERS, 'gu');
}

function toMatch({ start, at, spans }: Progress, input: string, { groups, names }: RubyPattern): RegExpExecArray {
  const index = Math.min(start, at);
  const texts = groups.map((_, number) => {
    const span = number === 0 ? [index, at] : spans[number];
    return span && input.slice(...span);
  });
  const named = Array.from(names, ([name, numbers]) => [
    name,
    numbers.map((number) => texts[number]).findLast((text) => text !== undefined),
  ]);
  const byName = named.length > 0 ? Object.fromEntries(named) : undefined;
  return Object.assign(texts, { index, input, groups: byName }) as RegExpExecArray;
}
