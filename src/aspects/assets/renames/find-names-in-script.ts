// Patterns allow backslashes before quotes, because a hydration payload is JSON inside a string.

import {
  findClassListUses,
  findUrlUses,
  matchUses,
  type NameUse,
  type UseKind,
} from './name-usage-types-and-helpers.js';

const USES: [UseKind, RegExp][] = [
  ['entry', /[{,]\s*((?:\\*"[\w./~@[\]-]+\\*"|'[\w./~@[\]-]+'|[\w$]+)\s*:\s*\\*["'][\w-]+)(?=\\*["'])/g],
  // A selector: passed to the DOM, or at the head of a rule in a string.
  ['class', /(?:querySelector(?:All)?|closest|matches|\$)\(\s*["'`][^"'`]{0,200}?\.([\w-]+)/g],
  ['class', /\.([\w-]+)(?![\w-])(?=[\w\s.,:>+~[\]-]{0,200}\{[\w\s-]{1,50}:)/g],
  ['attribute', /(?<![\w-])data-[\w-]+/g],
  ['variable', /(?<![\w-])--[\w-]+/g],
  ['keyframes', /(?:@keyframes\s+|animation(?:-name|Name)?\\*["']?:\s*\\*["']?)([\w-]+)/g],
  ['build', /\b(?:b|build_?(?:id|hash))\\*["']?\s*[:=]\s*\\*["']([\w-]+)(?=\\*["'])/gi],
  // Nuxt's build manifest, and the payload of Next.js 14.
  ['build', /^\{"id":"([\w-]+)(?=","timestamp")/g],
  ['build', /^0:\["([\w-]+)(?=",\[)/gm],
  ['version', /^\{"version":"([\w-]+)(?=")/g],
  ['global', /\b__sveltekit_\w+/g],
];

const CLASS_LIST = /(?:class(?:Name|es)?\\*["']?\s*[:=]|classList\.\w+\()\s*\\*["'`]([^"'`\\<>]*)/gi;
const FONT_LIST = /font-?family\\*["']?\s*:\s*((?:[\w\s,'-]|\\*"(?![,}:])){1,300})/gi;

/** The names and URLs in an inline script or in data, where only its place tells a name from content. */
export function findUsesInData(source: string, offset = 0): NameUse[] {
  return [
    ...findUrlUses(source, offset),
    ...USES.flatMap(([kind, pattern]) => matchUses(kind, pattern, source, offset)),
    ...matchUses('class', CLASS_LIST, source, offset).flatMap(({ text, at }) => findClassListUses(text, at)),
    ...matchUses('font', FONT_LIST, source, offset).flatMap(({ text, at }) => matchUses('font', /[\w-]+/g, text, at)),
  ];
}

/** How compilers spell scoped names: `svelte-1uha8ag`, `_card_1x2y3_1`, `Card_title__OKPQP`, `card--1nNNw`. */
const COMPILED_STYLE_NAME = /^(?:svelte|astro|jsx|css|sc)-|^_|\w(?:__|--)\w/;
const PROPERTY = /[{,]\s*(\w+)\s*:\s*["']([\w-]+)(?=["'])/g;

/** A CSS module's exports, such as `{card:"card-1uha8ag"}`, in which each class is named after its key. */
function findCssModuleExports(source: string, offset: number): NameUse[] {
  return Array.from(source.matchAll(PROPERTY)).flatMap(({ 0: all, 1: key, 2: text, index }): NameUse[] =>
    text.split(/[-_]/).includes(key) ? [{ kind: 'class', text, at: offset + index + all.length - text.length }] : [],
  );
}

/** The names and URLs in compiled code, which also keeps them in variables and passes them to its own functions. */
export function findUsesInBundle(source: string, offset = 0): NameUse[] {
  return [
    ...findUsesInData(source, offset),
    ...findCssModuleExports(source, offset),
    ...matchUses('style', /[\w-]{5,}/g, source, offset).filter(({ text }) => COMPILED_STYLE_NAME.test(text)),
    ...matchUses('version', /=\s*["'`]([\w-]+)(?=["'`])/g, source, offset),
  ];
}
