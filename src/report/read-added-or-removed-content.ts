import { escapeControlCharacters } from '../base/text-helpers.js';
import type { Change } from '../compare/change.js';
import { extractVisibleWords } from '../groups/change-with-locations.js';
import type { ReadableContent } from './browser-data-format.js';

const UNREAD_TAG = /<(?:script|style|iframe|img|form|input|button|select|textarea|meta|link|video|object|embed)\b/g;

/** Undefined unless the change adds or removes markup that has words to read. */
export function readAddedOrRemovedContent({ kind, file, before, after, isCut }: Change): ReadableContent | undefined {
  const markup = before ?? after ?? '';
  if (file || (kind !== 'added' && kind !== 'removed') || !markup.includes('<')) return undefined;
  const words = extractVisibleWords(markup).trim();
  if (!words) return undefined;
  const unread = [
    ...new Set(markup.match(UNREAD_TAG)?.map((tag) => `${tag}>`)),
    ...(/ on\w+="/.test(markup) ? ['an event handler'] : []),
    ...(/<a [^>]*href="\w+:/.test(markup) ? ['a link to a full address'] : []),
    ...(isCut ? ['more than is shown here'] : []),
  ];
  return { words: escapeControlCharacters(words), unread };
}
