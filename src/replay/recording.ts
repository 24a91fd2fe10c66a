// All that is needed to draw a page again, as it is stored. docs/files.md describes the format.

import { VersionedJson } from '../base/versioned-json.js';
import { mimeOf } from '../site/decode.js';
import { withoutOwnHost } from '../site/own-urls.js';
import type { ContentRecord } from '../site/page.js';
import { nameOf } from '../subresources/url-resolver.js';

export type RecordedFile = ContentRecord | { status: number };

export interface Recording {
  /** The side's URL at the time, and the page's. */
  base: string;
  url: string;
  /** The page as it was served. */
  page: ContentRecord;
  /** By their names, which are the same on both sides. */
  files: Record<string, RecordedFile>;
  /** What was not loaded: each a host, or a request to the site itself. */
  blocked: string[];
  /** The widths at which a browser was asked what the page loads. There are none if its text tells that. */
  viewports: string[];
  /** It set timers that were not waited for. */
  hasSlowTimers?: boolean;
  /** Its links to routes such as `#/about`, which are no paths. */
  hashRoutes?: string[];
  /** What its scripts threw. */
  errors: string[];
}

export const RECORDING = new VersionedJson<Recording>('The stored record of what a drawn page loads', 1);

function printOf(file: RecordedFile, { base }: Recording): string {
  if (!('hash' in file)) return 'missing';
  return `${file.hash} ${file.type} ${file.policy ? withoutOwnHost(file.policy, new URL(base)) : ''}`;
}

/** Two pages that get the same bytes for the same requests are drawn the same. */
export function drawAlike(a: Recording, b: Recording): boolean {
  const names = Object.keys(a.files);
  return (
    printOf(a.page, a) === printOf(b.page, b) &&
    nameOf(new URL(a.url), new URL(a.base)) === nameOf(new URL(b.url), new URL(b.base)) &&
    names.length === Object.keys(b.files).length &&
    names.every((name) => Object.hasOwn(b.files, name) && printOf(a.files[name], a) === printOf(b.files[name], b))
  );
}

export const isSheet = (name: string, file: RecordedFile): boolean =>
  'hash' in file && (file.type ? mimeOf(file.type) === 'text/css' : /\.css(?:\?|$)/.test(name));
