// What went wrong in a page load, in terms that are the same on both sides.

import { groupBy } from '../base/group-by.js';
import { byCodeUnits, clip } from '../base/text-helpers.js';
import type { BrowserRefusal } from '../browser/collect-script-and-load-errors.js';
import type { Tab } from '../browser/tab.js';
import { withoutGenerated } from '../noise/detect-build-hashes-in-names.js';
import { withoutOwnHost } from '../site/normalize-own-urls.js';
import { toResourceName } from '../subresources/resolve-and-fetch-asset-urls.js';
import type { Recording } from './recording-format.js';

const MAX_OUTLINE_LENGTH = 60;
const STRING_OR_URL = /(["'`])(?:\\.|(?!\1)[^\\])*(?:\1|\\?$)|(?<=url\()[^)]+/gs;

/** A file or inline code that the browser did not use. Recordings store these. */
export interface Refusal extends Pick<BrowserRefusal, 'kind' | 'reason' | 'detail'> {
  /** The file's name. Inline code has an `outline` instead. */
  name?: string;
  outline?: string;
  /** How many pieces of inline code have this outline. */
  count: number;
}

export interface PageFaults {
  /** Each message once for every place that throws it. */
  errors: string[];
  refusals: Refusal[];
}

/** The start of inline code without its strings and numbers, which may hold a nonce, a token or a time. */
function outlineCode(code: string): string {
  const bare = withoutGenerated(code.replace(STRING_OR_URL, '…')).replace(/(?<!\w)\d[\w.]*/g, '0');
  return clip(bare.replace(/\s+/g, ' '), MAX_OUTLINE_LENGTH);
}

/** The errors that are left once each of `others` has cancelled one with its key. */
export function subtractErrors(errors: string[], others: string[], toKey = (error: string) => error): string[] {
  const unused = [...others];
  return errors.filter((error) => {
    const index = unused.indexOf(toKey(error));
    if (index >= 0) unused.splice(index, 1);
    return index < 0;
  });
}

/** `earlier` are the faults at other viewports. The lists are sorted, as files load in any order. */
export function readFaults(tab: Tab, recording: Recording, earlier: Partial<PageFaults> = {}): PageFaults {
  const base = new URL(recording.base);
  const named = tab.refusals.map(({ url, code = '', ...refusal }) => ({
    ...refusal,
    ...(url ? { name: toResourceName(new URL(url), base) } : { outline: outlineCode(code) }),
  }));
  const counted = Array.from(
    groupBy(named, (refusal) => JSON.stringify(refusal)).values(),
    (same): Refusal => ({ ...same[0], count: same.length }),
  );
  const refusals = new Map([...(earlier.refusals ?? []), ...counted].map((one) => [JSON.stringify(one), one]));
  const errors = tab.errors.map((error) => withoutOwnHost(error, base));
  return {
    errors: [...errors, ...subtractErrors(earlier.errors ?? [], errors)].sort(),
    refusals: [...refusals].sort(([a], [b]) => byCodeUnits(a, b)).map(([, refusal]) => refusal),
  };
}

/** Undefined if no browser recorded the page, or an earlier release did. */
export const getStoredFaults = ({ errors, refusals }: Recording): PageFaults | undefined =>
  refusals && { errors, refusals };
