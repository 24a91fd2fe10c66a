// Two copies of a site differ in their host and their nonces on every page. That alone is no reason to press a control.

import { bothSides, type Pair } from '../../base/sides.js';
import { haveSameInputs, type Recording } from '../../replay/recording-format.js';
import { asBuffer, decodePage } from '../../site/decode-body.js';
import { withoutOwnHost } from '../../site/normalize-own-urls.js';
import { type ContentStore, loadContent } from '../../snapshot/save-and-load-aspect-records.js';
import type { PageHtml } from './find-reported-differences.js';
import { listCodeFiles } from './read-page-code.js';

const TOKEN = /^(?=.*\d)[\da-z]{8,}$/i;

/**
 * Whether the pages load the same files, and their HTML differs only in its own host and in tokens that the rules
 * hide. A token may be an id that a control names, so it must be replaced by the same one wherever it occurs.
 */
export function differOnlyInTokens(recordings: Pair<Recording>, store: ContentStore, html: PageHtml): boolean {
  const { before, after } = recordings;
  if (!haveSameInputs(before, { ...after, page: { ...after.page, hash: before.page.hash } })) return false;
  const words = bothSides((side) => {
    const { page, base } = recordings[side];
    return withoutOwnHost(decodePage(loadContent(store, page)), new URL(base)).split(/([\da-z]+)/i);
  });
  if (words.before.length !== words.after.length) return false;

  const counterparts = bothSides(() => new Map<string, string>());
  const replaced: string[] = [];
  for (const [index, old] of words.before.entries()) {
    const now = words.after[index];
    if (!TOKEN.test(old) || !TOKEN.test(now)) {
      if (old === now) continue;
      return false;
    }
    if ((counterparts.before.get(old) ?? now) !== now || (counterparts.after.get(now) ?? old) !== old) return false;
    counterparts.before.set(old, now);
    counterparts.after.set(now, old);
    if (old === now) continue;
    if (!html.isHiddenByRules(old, 'before') || !html.isHiddenByRules(now, 'after')) return false;
    replaced.push(old, now);
  }
  if (replaced.length === 0) return true;
  // A generated class name looks like a token, and the page's files name it.
  const tokens = [...new Set(replaced)];
  return listCodeFiles(before).every((file) => {
    const code = asBuffer(loadContent(store, file).body);
    return !tokens.some((token) => code.includes(token));
  });
}
