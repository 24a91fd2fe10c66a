import { onDemand } from '../base/on-demand.js';
import type { Pattern } from './rules.js';

const oniguruma = onDemand<typeof import('oniguruma-to-es')>('oniguruma-to-es');

const compiled = new WeakMap<Pattern, RegExp>();

/** Ruby's shorthand classes are ASCII, while its `\b` and POSIX classes know Unicode. No engine flag gives that mix. */
const ASCII_CLASSES: Record<string, string> = { w: 'a-zA-Z0-9_', d: '0-9', s: '\\x20\\t-\\r' };

const TOKENS = /\\([wdsWDS])(-(?!\]))?|\\u\{([\da-fA-F]+)\}|\\[pPx]\{[^}]*\}|\\[\s\S]|\[\^?\]?|\]|\{\d+\}\?/g;

/** Rewrites the little in which Ruby's dialect departs from Oniguruma's. */
function toOniguruma(ruby: string): string {
  const [, mode, source] = /^(?:\(\?([adu])\))?(.*)$/s.exec(ruby) ?? [];
  let depth = 0;
  return source.replace(TOKENS, (token, letter: string, dash: string, codePoint: string, at: number) => {
    if (token[0] === '[') depth++;
    else if (token === ']' && depth > 0) depth--;
    // The same meaning before a plain letter, and many times as fast as the engine's two-sided emulation.
    if (token === '\\b' && depth === 0 && /^[A-Za-z\d](?![?*{\s])/.test(source.slice(at + 2, at + 4)))
      return '(?<![[:word:]])';
    if (codePoint) return `\\x{${codePoint}}`;
    // In Ruby `a{2}?` makes the two optional.
    if (token[0] === '{' && depth === 0) return token.replace('?', '{0,1}');
    if (!letter || mode === 'u') return token;
    const negation = letter < 'a' ? '^' : '';
    return `[${negation}${ASCII_CLASSES[letter.toLowerCase()]}]${dash ? (depth > 0 ? '\\-' : '-') : ''}`;
  });
}

/** A global regular expression with the pattern's meaning. Throws if the pattern is not valid. */
export function regexOf(pattern: Pattern): RegExp {
  let regex = compiled.get(pattern);
  if (!regex) {
    regex =
      pattern.syntax === 'javascript'
        ? new RegExp(pattern.source, `${pattern.flags.replace(/[gy]/g, '')}g`)
        : oniguruma().toRegExp(toOniguruma(pattern.source), { flags: pattern.flags, global: true });
    compiled.set(pattern, regex);
  }
  return regex;
}

export function isFoundIn(pattern: Pattern, text: string): boolean {
  return text.search(regexOf(pattern)) >= 0;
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
  const regex = regexOf(pattern);
  regex.lastIndex = 0;
  for (let match = regex.exec(text); match; match = regex.exec(text)) {
    const replacement = expand(substitute, match);
    onMatch?.(match[0], replacement, match);
    result += text.slice(copied, match.index) + replacement;
    copied = match.index + match[0].length;
    if (!match[0]) regex.lastIndex = copied + ((text.codePointAt(copied) ?? 0) > 0xffff ? 2 : 1);
  }
  return result + text.slice(copied);
}

function expand(substitute: string, match: RegExpExecArray): string {
  if (!substitute.includes('\\')) return substitute;
  return substitute.replace(/\\(?:k<([^>]+)>|([\d&`'+\\]))/g, (_, name: string | undefined, sign: string) => {
    if (name) return match.groups?.[name] ?? '';
    if (sign === '\\') return sign;
    if (sign === '&' || sign === '0') return match[0];
    if (sign === '`') return match.input.slice(0, match.index);
    if (sign === "'") return match.input.slice(match.index + match[0].length);
    if (sign === '+') return match.slice(1).findLast((group) => group !== undefined) ?? '';
    // Ruby gives nothing for a number once a pattern names its groups.
    return match.groups ? '' : (match[Number(sign)] ?? '');
  });
}
