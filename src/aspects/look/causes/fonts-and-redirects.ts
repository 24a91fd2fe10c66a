// Causes that lie in no node of a page.

import { bothSides, type Pair } from '../../../base/sides.js';
import type { Tab } from '../../../browser/tab.js';
import { type Edit, WHOLE_PAGE } from '../../../compare/change.js';
import { withoutTokens } from '../../../crawl/state-changing-links.js';
import { withoutGenerated } from '../../../noise/generated-names.js';
import type { Recording } from '../../../replay/recording.js';
import { ownSpelling } from '../../../site/own-urls.js';
import type { Cause } from '../aligned-pages.js';
import { lookupIn } from '../file-lookup.js';

export const LOOK_SPOT = { ...WHOLE_PAGE, element: 'look' };

/** A font shows in no style, and in all text. */
export function fontCauses(recordings: Pair<Recording>, loaded: Pair<Set<string>>): Cause[] {
  const hashes = bothSides((side) =>
    [...loaded[side]]
      .map((name) => lookupIn(recordings[side])(new URL(name).href))
      .map(({ name, content }) => ({ name, content: content.replace('image', 'font') })),
  );
  return hashes.after.flatMap(({ name, content }): Cause[] => {
    const old = hashes.before.find((one) => withoutGenerated(one.name) === withoutGenerated(name));
    const isOther = old && !hashes.before.some((one) => one.content === content);
    return isOther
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
export function destinationEdits(tabs: Pair<Tab>, recordings: Pair<Recording>): Edit[] {
  const { before, after } = bothSides((side) => {
    const { url } = tabs[side].destination ?? {};
    return url ? withoutTokens(ownSpelling(url.href, url, new URL(recordings[side].base))) : 'none';
  });
  return before === after
    ? []
    : [{ kind: 'look', subject: { type: 'client-redirect' }, before, after, spot: LOOK_SPOT }];
}
