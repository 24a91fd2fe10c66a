// All that is needed to draw a page again, as it is stored. docs/files.md describes the format.

import type { Pair } from '../base/sides.js';
import { VersionedJson } from '../base/versioned-json-codec.js';
import type { VisitorStart } from '../browser/page-load-types.js';
import { isPhoneViewport } from '../browser/phone-viewports.js';
import { withoutTokens } from '../crawl/detect-state-changing-links.js';
import { maskTokensInText } from '../noise/mask-tokens-in-messages.js';
import type { Pattern } from '../sanitize/rule-types.js';
import { parseMimeType } from '../site/decode-body.js';
import { withoutOwnHost } from '../site/normalize-own-urls.js';
import type { ContentRecord } from '../site/page-and-failure-types.js';
import { toResourceName } from '../subresources/resolve-and-fetch-asset-urls.js';
import { fingerprintHeaders } from './cors-and-nosniff.js';
import { isHttps, isSecureContext } from './https-for-folders-and-http-warning.js';
import type { Route } from './journeys/journey-types.js';
import type { PageFaults, Refusal } from './read-script-and-load-errors.js';
import { VISITOR } from './visitor-of-page.js';

export type RecordedFile = ContentRecord | { status: number };

/** What came of a page's first input. */
export interface Waking {
  /** The names of the files that only this loaded. */
  files: string[];
  hasEffect?: boolean;
  /** A rendered page as it is without that input, to compare with a baseline of an earlier release. */
  without?: { page: ContentRecord; faults: Partial<PageFaults> };
}

export interface Recording {
  /** The side's URL at the time, and the page's. */
  base: string;
  url: string;
  /** The page as it was served. */
  page: ContentRecord;
  /** By their names, which are the same on both sides. */
  files: Record<string, RecordedFile>;
  /** What was not loaded: each a host, a request to the site itself, or a connection such as `web socket /live`. */
  blocked: string[];
  /** The viewports at which a browser recorded the page. Empty if scanning its HTML was enough. */
  viewports: string[];
  /** What `browser.allow_post` was, if it was set. */
  postPaths?: Pattern[];
  /** The page set timers that were not waited for. */
  hasSlowTimers?: boolean;
  /** The page's links to routes such as `#/about`, which are not crawled. */
  hashRoutes?: string[];
  /** In a rendered page, how many states of fields scripts had set. Absent if the fields were not read. */
  fieldStates?: number;
  /** The names of the files that were registered as service workers. Absent if an earlier release recorded the page. */
  serviceWorkers?: string[];
  /** The errors that the page's scripts threw, each once for every place that threw it. */
  errors: string[];
  /**
   * The files and inline code that the browser blocked or could not load. Absent if the page was recorded without a
   * browser or by an earlier release. In a `look` recording, `errors` is then unknown too.
   */
  refusals?: Refusal[];
  /** Absent if an earlier release recorded the page. That gave it no first input, no cookies and no phone's page. */
  waking?: Waking;
  /** A script read the configured cookies or `localStorage`. */
  readsVisitorState?: boolean;
  /** The masks of the configured values that the site's own code spells out, and that so are no secrets. */
  publicValues?: string[];
  /** The page's cookies and `localStorage`. Never stored. */
  [VISITOR]?: VisitorStart;
  /** Set if the answer had `Vary: User-Agent`. It is `skipped` if no viewport was a phone's. */
  phoneCheck?: 'asked' | 'failed' | 'skipped';
  /** What phones get, if that is another page. */
  phone?: Recording;
  /** The page and its files were asked for as a phone does. */
  isForPhone?: boolean;
  /** For the page that a journey's step reaches, the way there. */
  route?: Route;
}

/** The recording from which a viewport is drawn. */
export const selectForViewport = (recording: Recording, viewport: string): Recording =>
  (isPhoneViewport(viewport) && recording.phone) || recording;

/** Follows a host in `blocked` that would have been asked, if `other_hosts` allowed it. */
export const HOST_WITHHELD = ' (other_hosts is false)';

/** A request to the site as `blocked` lists it. */
export const toBlockedName = (name: string): string => maskTokensInText(withoutTokens(name));

export const RECORDING = new VersionedJson<Recording>('The stored record of what a drawn page loads', 1);

function fingerprintFile(file: RecordedFile, recording: Recording): string {
  if (!('hash' in file)) return 'missing';
  const policy = file.policy ? withoutOwnHost(file.policy, new URL(recording.base)) : '';
  return `${file.hash} ${file.type} ${policy} ${fingerprintHeaders(file, recording)}`;
}

/** Such a request is mixed content on https, but not on `http://localhost`. */
const asksForPlainHttp = ({ files, refusals = [] }: Recording): boolean =>
  Object.keys(files).some((name) => name.startsWith('http:')) || refusals.some(({ reason }) => reason === 'insecure');

/** What a journey loaded on an earlier page may show on this one. */
function haveSameRoutes({ route: a, ...restOfA }: Recording, { route: b, ...restOfB }: Recording): boolean {
  if (!a || !b) return a === b;
  return (
    a.legs.length === b.legs.length &&
    a.legs.every((leg, index) => haveSameInputs({ ...restOfA, ...leg }, { ...restOfB, ...b.legs[index] }))
  );
}

/** Two pages that get the same bytes for the same requests are drawn the same. */
export function haveSameInputs(a: Recording, b: Recording): boolean {
  const names = Object.keys(a.files);
  const readsState = a.readsVisitorState || b.readsVisitorState;
  return (
    haveSameRoutes(a, b) &&
    fingerprintFile(a.page, a) === fingerprintFile(b.page, b) &&
    (!readsState || JSON.stringify(a[VISITOR]) === JSON.stringify(b[VISITOR])) &&
    ((!a.phone && !b.phone) || haveSameInputs(a.phone ?? a, b.phone ?? b)) &&
    toResourceName(new URL(a.url), new URL(a.base)) === toResourceName(new URL(b.url), new URL(b.base)) &&
    isSecureContext(a.url) === isSecureContext(b.url) &&
    (isHttps(a.url) === isHttps(b.url) || ![a, b].some(asksForPlainHttp)) &&
    names.length === Object.keys(b.files).length &&
    names.every(
      (name) => Object.hasOwn(b.files, name) && fingerprintFile(a.files[name], a) === fingerprintFile(b.files[name], b),
    )
  );
}

export const isStylesheet = (name: string, file: RecordedFile): boolean =>
  'hash' in file && (file.type ? parseMimeType(file.type) === 'text/css' : /\.css(?:\?|$)/.test(name));

/** Whether two pages run no scripts and load the same bytes, apart from their stylesheets. */
export function differOnlyInSheets({ before, after }: Pair<Recording>): boolean {
  const withoutSheets = (recording: Recording): Recording => ({
    ...recording,
    files: Object.fromEntries(Object.entries(recording.files).filter(([name, file]) => !isStylesheet(name, file))),
  });
  return before.viewports.length === 0 && haveSameInputs(withoutSheets(before), withoutSheets(after));
}
