// Visual changes that belong to no element: a replaced font file and a client-side redirect.

import { bothSides, type Pair } from '../../../base/sides.js';
import type { Tab } from '../../../browser/tab.js';
import { type Edit, WHOLE_PAGE } from '../../../compare/change.js';
import { withoutTokens } from '../../../crawl/detect-state-changing-links.js';
import { withoutGenerated } from '../../../noise/detect-build-hashes-in-names.js';
import type { Recording } from '../../../replay/recording-format.js';
import { normalizeOwnUrl } from '../../../site/normalize-own-urls.js';
import type { VisualCause } from '../aligned-pages.js';
import { createFileLookup } from '../look-up-file-hash-by-url.js';

export const LOOK_LOCATION = { ...WHOLE_PAGE, element: 'look' };

/** A replaced font file changes no computed style, yet may change all text. */
export function findFontCauses(recordings: Pair<Recording>, loaded: Pair<Set<string>>): VisualCause[] {
  const hashes = bothSides((side) =>
    [...loaded[side]]
      .map((name) => createFileLookup(recordings[side])(new URL(name).href))
      .map(({ name, content }) => ({ name, content: content.replace('image', 'font') })),
  );
  return hashes.after.flatMap(({ name, content }): VisualCause[] => {
    const old = hashes.before.find((font) => withoutGenerated(font.name) === withoutGenerated(name));
    const isReplaced = old && !hashes.before.some((font) => font.content === content);
    return isReplaced
      ? [
          {
            edit: {
              kind: 'look',
              subject: { type: 'file', name },
              summary: 'A font looks otherwise',
              before: old.content,
              after: content,
            },
            before: [],
            after: [],
          },
        ]
      : [];
  });
}

/** A visitor who is sent elsewhere sees another page, however this one is drawn. */
export function diffClientRedirects(tabs: Pair<Tab>, recordings: Pair<Recording>): Edit[] {
  const { before, after } = bothSides((side) => {
    const { url } = tabs[side].clientRedirect ?? {};
    return url ? withoutTokens(normalizeOwnUrl(url.href, url, new URL(recordings[side].base))) : 'none';
  });
  return before === after
    ? []
    : [{ kind: 'look', subject: { type: 'client-redirect' }, before, after, spot: LOOK_LOCATION }];
}
