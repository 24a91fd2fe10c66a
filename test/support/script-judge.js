// Plants edits in minified code, and judges them with Terser, whose parser and scope analysis the product does not use.
import { minify_sync as minify } from 'terser';

/** Terser names variables by their scope and order alone, so two programs that are only renamed come out the same. */
export function mangle(code, isModule) {
  return minify(code, {
    module: isModule,
    compress: false,
    mangle: { nth_identifier: { get: (index) => `$$${index}` } },
    format: { comments: false, shorthand: false, keep_quoted_props: true },
  }).code;
}

/** The same program under other short names, as a minifier gives them after an unrelated edit. */
export function rename(code, isModule, { below }) {
  const letters = [...'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ'];
  const shuffled = letters.slice().map(() => letters.splice(below(letters.length), 1)[0]);
  const nameOf = (index) => (index < 52 ? '' : nameOf(Math.floor(index / 52) - 1)) + shuffled[index % 52];
  return minify(code, {
    module: isModule,
    ecma: 2020,
    compress: false,
    mangle: { nth_identifier: { get: nameOf } },
    format: { comments: false },
  }).code;
}

/** Terser takes a function's name and a parameter that hides it for one variable, so it cannot judge such code. */
export const hidesOwnName = (mangled) => /function\*? ?(\$\$\d+)\([^)]*\1\b/.test(mangled);

const SHORT_NAME = /(?<![\w$.\\])(?!(?:if|in|of|do|as)\b)[a-zA-Z_$][\w$]?(?![\w$])/g;
const splice = (code, { 0: text, index }, replacement) =>
  code.slice(0, index) + replacement + code.slice(index + text.length);

function replaceMatch(pattern, replacements) {
  return (code, { pick }) => {
    const matches = [...code.matchAll(pattern)];
    if (matches.length === 0) return code;
    const match = pick(matches);
    return splice(code, match, match[0].replace(new RegExp(pattern.source), pick(replacements)));
  };
}

/** Calls `edit` with some neighbouring uses of short names, and two of those names. */
function withNearbyNames(count, edit) {
  return (code, { below, pick }) => {
    const all = [...code.matchAll(SHORT_NAME)];
    const start = below(all.length || 1);
    const uses = all.slice(start, start + 2 + below(count));
    return uses.length > 0 ? edit(code, uses, uses[0][0], pick(uses)[0]) : code;
  };
}

const replaceUses = (code, uses, names) =>
  uses.reduceRight((text, use) => splice(text, use, names.get(use[0]) ?? use[0]), code);

const swapping = (one, other) => new Map([[one, other]]).set(other, one);

export const SCRIPT_EDITS = {
  'another name at one use': withNearbyNames(8, (code, [use], _, other) => splice(code, use, other)),
  'two names swapped in a stretch': withNearbyNames(40, (code, uses, one, other) =>
    replaceUses(code, uses, swapping(one, other)),
  ),
  'a new name in a stretch': withNearbyNames(40, (code, uses, one) => replaceUses(code, uses, new Map([[one, 'Q9']]))),
  'neighbours swapped': replaceMatch(/\b([a-zA-Z]{1,3})([,:=-])([a-zA-Z]{1,3})\b/g, ['$3$2$1']),
  'a shorthand': replaceMatch(/([{,])(\w+):([a-zA-Z]{1,2})([,}])/g, ['$1$3$4', '$1$2$4', '$1$3:$3$4']),
  'an import or export': replaceMatch(/([\w$]+) as ([\w$]+)/g, ['$2 as $1', '$1', '$2']),
  'an operator': replaceMatch(/===|!==|&&|\|\||[<>+-]/g, ['==', '&&', '||', '+', '-', '<']),
  'a literal': replaceMatch(/\b\d+\b|"\w*"|![01]/g, ['0', '"a"', '$& ', '!$&']),
  'a declaration': replaceMatch(/\b(?:var|let|const) /g, ['var ', 'let ', '']),
  'the order': replaceMatch(/;([^;{}]+);([^;{}]+);/g, [';$2;$1;']),
  'a line break': replaceMatch(/(return|\w) ?([ ;(]|\+\+)/g, ['$1\n$2', '$1\n']),
};
