import type { Exchange } from './http/exchange.js';

/** A page that was read, less its bytes. */
export interface ContentRecord {
  hash: string;
  /** The Content-Type header; empty if there was none. */
  type: string;
  /** Where the page's redirects ended. */
  redirect?: string;
  /** Its content security policy, kept only if it is to be drawn. */
  policy?: string;
  /** For each thing that counts besides its HTML, the hash of the body that holds what was gathered. */
  gathered?: Record<string, string>;
}

export interface Content extends ContentRecord {
  body: Uint8Array;
  /** Only on a page that has just come from a server. */
  exchange?: Exchange;
}

/** A page that could not be read. */
export interface Failure {
  failure: string;
  /** The HTTP status, if the server answered. */
  status?: number;
  redirect?: string;
  /** The page was stored, but cannot be read back. */
  isDamaged?: boolean;
  /** Its redirects never end. */
  isLoop?: boolean;
}

export type Page = Content | Failure;

export type PageRecord = ContentRecord | Failure;

/** Stands in a page where the site repeated the session. */
export const SESSION_MASK = '[session]';

export function isFailure(page: PageRecord): page is Failure {
  return 'failure' in page;
}

/** The site says that it has no such page, which is a fact about the site and not an accident. */
export function isMissing(page: PageRecord): boolean {
  return isFailure(page) && (page.status === 404 || page.status === 410);
}

/** The page may well exist: the server failed, or asked for patience. */
export function isUncertain({ status }: Failure): boolean {
  return status === undefined || status === 408 || status === 429 || status >= 500;
}

export function damaged(file: string): Failure {
  return {
    failure: `the snapshot file ${file} is damaged or missing; crawl or store takes a new one`,
    isDamaged: true,
  };
}

export function recordOf(page: Page): PageRecord {
  if (isFailure(page)) return page;
  const { hash, type, redirect, policy, gathered } = page;
  return { hash, type, redirect, ...(policy && { policy }), ...(gathered && { gathered }) };
}

export function gatheredOf(page: PageRecord): Record<string, string> {
  return (!isFailure(page) && page.gathered) || {};
}
