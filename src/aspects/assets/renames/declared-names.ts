// Where a word only names something. Anywhere else a random word may be a key, a colour or a tracking id.

import { wordsOf } from './apply-renames.js';

const IN_STYLE = [
  /[.[]([\w-]+)(?=[^{};]{0,2000}\{)/g,
  /@(?:-\w+-)?keyframes\s+([\w-]+)/g,
  /[{;\s](--[\w-]+)\s*:/g,
  /@font-face\s*\{[^}]{0,500}?font-family:\s*["']?([\w-]+)/g,
];

const IN_SCRIPT = [
  // A global that a build keeps apart from other builds'.
  /(?<![\w"'`-])(__[a-z]+_\w+)/gi,
  /build_?(?:id|hash)\\?["']?\s*[:=]\s*\\?["']([\w-]+)/gi,
];

const IN_PAGE = [/\sclass=(?:"([^"]*)"|'([^']*)'|([\w-]+))/g, /\s(data-[\w-]+)(?=[\s=/>])/g, /<!--\s*([\w-]+?)\s*-->/g];

const captured = (text: string, patterns: RegExp[]): string[] =>
  patterns.flatMap((pattern) =>
    Array.from(text.matchAll(pattern), (match) => match.slice(1).join(' ')).flatMap(wordsOf),
  );

export const namesInStyle = (css: string): string[] => captured(css, IN_STYLE);

export const namesInScript = (source: string): string[] => captured(source, IN_SCRIPT);

export function namesInPage(html: string): string[] {
  const styles = html.match(/<style\b.*?(?:<\/style|$)/gis) ?? [];
  // A class with a value in brackets, as `bg-[#2a7f62]`, is a person's.
  const plain = html.replace(/-\[[^\]\s]*\]/g, '');
  return [...captured(plain, IN_PAGE), ...namesInScript(html), ...styles.flatMap(namesInStyle)];
}
