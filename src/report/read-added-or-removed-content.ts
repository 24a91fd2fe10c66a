import { escapeControlCharacters } from '../base/text-helpers.js';
import type { Change } from '../compare/change.js';
import { extractVisibleWords } from '../groups/change-with-locations.js';
import { BLOCK } from '../html/element-categories.js';
import type { ReadableContent } from './browser-data-format.js';

const TAG = /<\/?([a-z][a-z\d]*)/g;
/** A noncharacter, which Unicode keeps for a program's own use. */
const LINE_BREAK = '\ufdd0';
const UNREAD_TAG = /<(?:script|style|iframe|img|form|input|button|select|textarea|meta|link|video|object|embed)\b/g;

/** Undefined unless the change adds or removes markup that has words to read. */
export function readAddedOrRemovedContent({ kind, file, before, after, isCut }: Change): ReadableContent | undefined {
  const markup = before ?? after ?? '';
  if (file || (kind !== 'added' && kind !== 'removed') || !markup.includes('<')) return undefined;
  // The marker is put in before the words are read, as splitting the markup could cut a comment or script in two.
  const marked = markup.replace(TAG, (tag, name) => (BLOCK.has(name) || name === 'br' ? `${LINE_BREAK}${tag}` : tag));
  const lines = extractVisibleWords(marked).split(LINE_BREAK);
  const words = lines
    .map((line) => escapeControlCharacters(line.trim()))
    .filter(Boolean)
    .join('\n');
  if (!words) return undefined;
  const unread = [
    ...new Set(markup.match(UNREAD_TAG)?.map((tag) => `${tag}>`)),
    ...(/ on\w+="/.test(markup) ? ['an event handler'] : []),
    ...(/<a [^>]*href="\w+:/.test(markup) ? ['a link to a full address'] : []),
    ...(isCut ? ['more than is shown here'] : []),
  ];
  return { words, unread };
}
