import { MIN_NAME_LENGTH, WORD } from '../../../noise/detect-build-hashes-in-names.js';

/** What a stylesheet can define. */
export const STYLE_KINDS = ['class', 'attribute', 'keyframes', 'font', 'variable'] as const;

/**
 * What a piece of text is used as. The kinds are stored in a run's `renames`, so they keep their spelling.
 *
 * - `url`: a URL, or the start or the end of one.
 * - `entry`: a key with a quoted word, as in a bundler's table `{7:"3f2a91bc"}`.
 * - `style`: a string in a script that may be any of the `STYLE_KINDS`.
 * - `build`, `comment`, `version`, `global`: the places where frameworks write a build's id.
 */
export type UseKind =
  (typeof STYLE_KINDS)[number] | 'url' | 'entry' | 'style' | 'build' | 'comment' | 'version' | 'global';

export interface NameUse {
  kind: UseKind;
  text: string;
  /** The offset in the page or file. */
  at: number;
  /** Set where a stylesheet gives the name its meaning. */
  isDefinition?: boolean;
}

export const toUseKey = ({ kind, text }: Pick<NameUse, 'kind' | 'text'>): string => `${kind} ${text}`;

export const selectDefinitions = (uses: NameUse[]): string[] => uses.filter((use) => use.isDefinition).map(toUseKey);

/** One of each use that holds a word which the before text lacks. No other use can have been renamed. */
export function selectNewUses(uses: NameUse[], oldWords: ReadonlySet<string>): NameUse[] {
  const isNew = (word: string): boolean => word.length >= MIN_NAME_LENGTH && !oldWords.has(word);
  const fresh = uses.filter(({ text }) => !oldWords.has(text) && text.match(WORD)?.some(isNew));
  return [...new Map(fresh.map((use) => [toUseKey(use), use])).values()];
}

/** A use for each match of `pattern` in a text that starts at `offset`. A pattern's one group must end its match. */
export function matchUses(kind: UseKind, pattern: RegExp, source: string, offset: number): NameUse[] {
  return Array.from(source.matchAll(pattern), (match) => {
    const text = match[1] ?? match[0];
    return { kind, text, at: offset + match.index + match[0].length - text.length };
  });
}

/** A class with other characters, such as `bg-[#2a7f62]`, was written by a person. */
export const findClassListUses = (classes: string, offset: number): NameUse[] =>
  matchUses('class', /(?<!\S)[\w-]+(?!\S)/g, classes, offset);

/** Slashes and ampersands may be escaped for JSON or HTML, and a folder may be named `(shop)`. */
const PATH = /(?:[^\s"'`<>()\\;&?#{}|]+|\\{1,4}(?:\/|u002F)|(?<!url)\([\w.%@-]{0,99}\)(?=[\w./-]))+/;
const QUERY = /\?(?:[^\s"'`<>()\\&#]+|&#0?38;|&(?!quot;|apos;|#)|\\{1,4}(?:\/|u002[6F]))*/;
/** In `srcset`, a URL may follow the size of the one before it with no space. */
const URL_LIKE = new RegExp(`(?:\\d[\\d.]{0,5}[wx],)?(${PATH.source}(?:${QUERY.source})?)`, 'gi');
const MAX_URL_LENGTH = 4000;

export const findUrlUses = (source: string, offset: number): NameUse[] =>
  matchUses('url', URL_LIKE, source, offset).filter(
    ({ text }) => text.length <= MAX_URL_LENGTH && /[./?]|u002F/i.test(text),
  );
