// Finds words that are declared as names: classes, keyframes, custom properties, build ids. Only these may be renamed,
// as a random word elsewhere may be a key, a colour or a tracking id.

import { extractWords } from './apply-renames.js';

const IN_STYLE = [
  /[.[]([\w-]+)(?=[^{};]{0,2000}\{)/g,
  /@(?:-\w+-)?keyframes\s+([\w-]+)/g,
  /[{;\s](--[\w-]+)\s*:/g,
  /@font-face\s*\{[^}]{0,500}?font-family:\s*["']?([\w-]+)/g,
];

const IN_SCRIPT = [
  // A global with a suffix for each build, such as `__sveltekit_1x2y3z`.
  /(?<![\w"'`-])(__[a-z]+_\w+)/gi,
  /build_?(?:id|hash)\\?["']?\s*[:=]\s*\\?["']([\w-]+)/gi,
];

const IN_PAGE = [/\sclass=(?:"([^"]*)"|'([^']*)'|([\w-]+))/g, /\s(data-[\w-]+)(?=[\s=/>])/g, /<!--\s*([\w-]+?)\s*-->/g];

const captureWords = (text: string, patterns: RegExp[]): string[] =>
  patterns.flatMap((pattern) =>
    Array.from(text.matchAll(pattern), (match) => match.slice(1).join(' ')).flatMap(extractWords),
  );

export const findNamesInCss = (css: string): string[] => captureWords(css, IN_STYLE);

export const findNamesInScript = (source: string): string[] => captureWords(source, IN_SCRIPT);

export function findNamesInHtml(html: string): string[] {
  const styles = html.match(/<style\b.*?(?:<\/style|$)/gis) ?? [];
  // A class with a value in brackets, such as `bg-[#2a7f62]`, was written by a person.
  const plain = html.replace(/-\[[^\]\s]*\]/g, '');
  return [...captureWords(plain, IN_PAGE), ...findNamesInScript(html), ...styles.flatMap(findNamesInCss)];
}
