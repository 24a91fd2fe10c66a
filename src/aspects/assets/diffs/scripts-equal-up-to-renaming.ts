// Decides whether two scripts are one program, up to a consistent renaming of local variables, labels and modules.
import type { ScriptToken } from './tokenize-script.js';

interface Meaning {
  key: string;
  binding?: object | string;
}

const MINIFIED_PRIVATE_NAME = /^#[\w$]{1,3}$/;

export function isSameProgram(before: ScriptToken[], after: ScriptToken[]): boolean {
  const [a, b] = [before, after].map(toCanonicalKeys);
  return a.length === b.length && a.every((key, index) => key === b[index]);
}

/** Numbers the bindings by their first use, so that their names drop out. */
export function toCanonicalKeys(tokens: ScriptToken[]): (string | number)[] {
  const numbers = new Map<object | string, number>();
  const keys: (string | number)[] = [];
  for (const token of tokens) {
    for (const { key, binding } of spellOut(token)) {
      if (key) keys.push(key);
      if (!binding) continue;
      if (!numbers.has(binding)) numbers.set(binding, numbers.size);
      keys.push(numbers.get(binding) as number);
    }
  }
  return keys;
}

/**
 * Expands shorthand, `{a}` to `{a: a}` and `export {a}` to `export {a as a}`, because a minifier may rename the
 * variable but not the public name.
 */
function spellOut(token: ScriptToken): Meaning[] {
  const { key, binding, exposure, pinnedKey } = token;
  if (pinnedKey) return [{ key: pinnedKey }];
  if (MINIFIED_PRIVATE_NAME.test(key)) return [{ key: '#', binding: key }];
  // A template's line breaks are read as line feeds, even by `String.raw`.
  if (key.startsWith('template ')) return [{ key: key.replace(/\r\n?/g, '\n') }];
  const variable = { key: '', binding };
  if (exposure === 'property') return [{ key }, { key: ':' }, variable];
  if (exposure === 'import') return [{ key }, { key: 'as' }, variable];
  if (exposure === 'export') return [variable, { key: 'as' }, { key }];
  return [token];
}
