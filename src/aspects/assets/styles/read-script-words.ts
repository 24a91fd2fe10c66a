// Tells which names a script could put into a page. It errs towards yes: any word counts, wherever it stands.
import { splitIntoWords } from '../../../css/requirement.js';

export interface ScriptWords {
  words: Set<string>;
  /** The starts and ends of names that the script puts together, as in `'btn-' + kind`. */
  prefixes: Set<string>;
  suffixes: Set<string>;
  /** The classes of the CSS rules in the script's strings. */
  styledClasses: Set<string>;
  readsUnknownData: boolean;
}

const PREFIX = /(?<![\w-])[\w-]+(?=["'`]\s*(?:\+|\.concat\b)|\$\{|\{\{|%s|(?<=[-_])["'`])/g;
const SUFFIX = /(?:\+=?\s*["'`]|\$\{[^{}]{0,200}\}|["'`](?=[-_])|\}\}(?=[-_]))([\w-]+)/g;
const CSS_RULE = /(?<![\w)\]$?.])\.[a-z_-][^{};="'`]{0,200}\{\s*[\w-]+\s*:/gi;
/** What loads code, markup or data that is not compared, and so can bring any name. */
const UNKNOWN_DATA =
  /\b(?:fetch\s*\(|XMLHttpRequest|WebSocket|EventSource|(?:local|session)Storage|indexedDB|URLSearchParams|location\.(?:search|hash)|document\.cookie|import\s*\(\s*(?!["'][^"']*["']\s*\))|createElement\(\s*["'`]script)|<script\b/;

/** The words of a script, or of a page that a script can read. */
export function readScriptWords(source: string, code = source): ScriptWords {
  const text = source.replace(/\\(?:u00[\da-f]{2}|x[\da-f]{2}|[nrt])/gi, ' ').toLowerCase();
  // A lone hyphen only joins words, but two start a variable's name.
  const toFragments = (found: string[]): Set<string> => new Set(found.filter((part) => !/^[-_]$/.test(part)));
  // Cloned, because each slice would keep the whole text in memory.
  return structuredClone({
    words: new Set(splitIntoWords(text)),
    prefixes: toFragments(text.match(PREFIX) ?? []),
    suffixes: toFragments(Array.from(text.matchAll(SUFFIX), ([, suffix]) => suffix)),
    styledClasses: new Set(code.match(CSS_RULE)?.flatMap((rule) => rule.match(/(?<=\.)[\w-]+/g) ?? [])),
    readsUnknownData: UNKNOWN_DATA.test(code),
  });
}

/** What the DOM writes under another name, as `new Image()` and `htmlFor` do, and what values turn into. */
const IMPLIED_WORD = /^(?:img|t[rd]|class|for|true|false|\d*)$/;

/** Whether the scripts hold a word, its start, its end or each of its parts. */
export function createWordTest(scripts: ScriptWords[]): (word: string) => boolean {
  const holds = (word: string): boolean => scripts.some(({ words }) => words.has(word)) || IMPLIED_WORD.test(word);
  const prefixes = scripts.flatMap((script) => [...script.prefixes]);
  const suffixes = scripts.flatMap((script) => [...script.suffixes]);
  return (word) =>
    holds(word) ||
    // `dataset.itemId` sets `data-item-id`.
    holds(word.replace(/^data-|-/g, '')) ||
    word.split(/[-_]/).every(holds) ||
    prefixes.some((prefix) => word.startsWith(prefix)) ||
    suffixes.some((suffix) => word.endsWith(suffix));
}
