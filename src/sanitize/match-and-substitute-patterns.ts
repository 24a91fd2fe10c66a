// Runs the patterns of a config, which are Ruby's regular expressions, and fills in their substitutes.
import { compileRuby } from './ruby-pattern/compile.js';
import { parseRubyPattern } from './ruby-pattern/parse-to-syntax-tree.js';
import type { Pattern } from './rule-types.js';

const compiled = new WeakMap<Pattern, RegExp>();

/** A global regular expression with the pattern's meaning. Throws if the pattern is not valid. */
export function compilePattern(pattern: Pattern): RegExp {
  let regex = compiled.get(pattern);
  if (!regex) {
    regex =
      pattern.syntax === 'javascript'
        ? new RegExp(pattern.source, `${pattern.flags.replace(/[gy]/g, '')}g`)
        : compileRuby(pattern.source, pattern.flags);
    compiled.set(pattern, regex);
  }
  return regex;
}

/** Each group's name by its number, from 0. An entry is undefined if a substitute refers to that group by number. */
export function listGroupNames({ source, flags, syntax }: Pattern): (string | undefined)[] {
  if (syntax === 'javascript') {
    const empty = new RegExp(`${source}|`, flags).exec('');
    return empty?.groups ? [undefined, ...Object.keys(empty.groups)] : Array.from(empty ?? [], () => undefined);
  }
  const { groups, names } = parseRubyPattern(source, flags);
  return groups.map((_, number) => [...names].find(([, numbers]) => numbers.includes(number))?.[0]);
}

export function isFoundIn(pattern: Pattern, text: string): boolean {
  return text.search(compilePattern(pattern)) >= 0;
}

/** Ruby's `gsub`: `\1`, `\0` and `\k<name>` are groups, and `$1` is just text. */
export function gsub(
  text: string,
  pattern: Pattern,
  substitute: string,
  onMatch?: (found: string, replacement: string, match: RegExpExecArray) => void,
): string {
  let result = '';
  let copied = 0;
  const regex = compilePattern(pattern);
  regex.lastIndex = 0;
  for (let match = regex.exec(text); match; match = regex.exec(text)) {
    const replacement = expandSubstitute(substitute, match);
    onMatch?.(match[0], replacement, match);
    result += text.slice(copied, match.index) + replacement;
    copied = match.index + match[0].length;
    if (!match[0]) regex.lastIndex = copied + ((text.codePointAt(copied) ?? 0) > 0xffff ? 2 : 1);
  }
  return result + text.slice(copied);
}

function expandSubstitute(substitute: string, match: RegExpExecArray): string {
  if (!substitute.includes('\\')) return substitute;
  return substitute.replace(/\\(?:k<([^>]+)>|([\d&`'+\\]))/g, (_, name: string | undefined, character: string) => {
    if (name) return match.groups?.[name] ?? '';
    if (character === '\\') return character;
    if (character === '&' || character === '0') return match[0];
    if (character === '`') return match.input.slice(0, match.index);
    if (character === "'") return match.input.slice(match.index + match[0].length);
    if (character === '+') return match.slice(1).findLast((group) => group !== undefined) ?? '';
    // Ruby gives nothing for a number once a pattern names its groups.
    return match.groups ? '' : (match[Number(character)] ?? '');
  });
}
