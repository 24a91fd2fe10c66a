import { PageError } from '../../base/errors.js';
import { BacktrackingMatcher, type MatchState } from './backtracking-matcher.js';
import { parseRubyPattern, type RubyPattern } from './parse-to-syntax-tree.js';
import { buildPrefilter, translateToJavaScript } from './to-javascript-regex.js';

/** V8 also finds an empty match between the two halves of an emoji, where no character follows. */
const BETWEEN_CHARACTERS = String.raw`(?=[\s\S]|$)`;

/** A global regular expression that matches as the Ruby pattern does. Throws if there can be none. */
export function compileRuby(source: string, flags: string): RegExp {
  const pattern = parseRubyPattern(source, flags);
  const native = translateToJavaScript(pattern);
  return native === undefined
    ? createBacktrackingRegex(pattern, source)
    : new RegExp(native + BETWEEN_CHARACTERS, 'gu');
}

/** JavaScript's engine finds the offsets at which a match may begin, and the backtracking matcher tries each. */
function createBacktrackingRegex(pattern: RubyPattern, source: string): RegExp {
  // Each pattern needs its own class, because `matchAll` clones a regex from only its class, source and flags.
  class BacktrackingRegex extends RegExp {
    override exec(text: string): RegExpExecArray | null {
      const matcher = new BacktrackingMatcher(pattern, text, this.lastIndex);
      for (let candidate = super.exec(text); candidate; candidate = super.exec(text)) {
        const found = tryAt(matcher, candidate.index);
        this.lastIndex = found?.at ?? candidate.index + ((text.codePointAt(candidate.index) ?? 0) > 0xffff ? 2 : 1);
        if (found) return toExecArray(found, text, pattern);
      }
      return null;
    }
  }
  const tryAt = (matcher: BacktrackingMatcher, at: number): MatchState | undefined => {
    try {
      return matcher.matchAt(at);
    } catch (error) {
      throw error instanceof RangeError ? new PageError(`the pattern /${source}/ calls itself too deeply`) : error;
    }
  };
  return new BacktrackingRegex(buildPrefilter(pattern.groups[0]).source + BETWEEN_CHARACTERS, 'gu');
}

function toExecArray({ start, at, spans }: MatchState, input: string, { groups, names }: RubyPattern): RegExpExecArray {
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
