// What reading a page gives: its content or a failure. The records are stored, so their keys must not change.

import type { HttpExchange } from './http/exchange-types.js';

/** A page that was read, without its body. */
export interface ContentRecord {
  hash: string;
  /** The Content-Type header; empty if there was none. */
  type: string;
  /** Where the page's redirects ended. */
  redirect?: string;
  /** The page's Content-Security-Policy, kept only if a browser will open the page. */
  policy?: string;
  /** The server says that phones may get another page. Kept only if a browser will draw the page. */
  variesByUserAgent?: boolean;
  /** For a file in a recording, the CORS and `nosniff` headers by which a browser may refuse it. Absent if unknown. */
  headers?: Record<string, string>;
  /** By aspect, such as `assets`, the hash of the stored body that holds what the aspect gathered. */
  gathered?: Record<string, string>;
}

export interface Content extends ContentRecord {
  body: Uint8Array;
  /** Only on a page that has just come from a server. */
  exchange?: HttpExchange;
}

/** Why a request was not sent. */
export type WithheldReason = 'other-host' | 'state-change';

/** A page that could not be read. */
export interface Failure {
  failure: string;
  /** The HTTP status, if the server answered. */
  status?: number;
  redirect?: string;
  /** The page was stored, but cannot be read back. */
  isDamaged?: boolean;
  /** The page's redirects never end. */
  isLoop?: boolean;
  /** The request, or the last hop of its redirects, was not sent. */
  withheld?: WithheldReason;
}

export type Page = Content | Failure;

export type PageRecord = ContentRecord | Failure;

/** Replaces the value of a session cookie wherever a page repeats it. */
export const SESSION_MASK = '[session]';

export function isFailure(page: PageRecord): page is Failure {
  return 'failure' in page;
}

/** A 404 or 410: the page does not exist, which is a fact about the site and not a failed request. */
export function isMissing(page: PageRecord): boolean {
  return isFailure(page) && (page.status === 404 || page.status === 410);
}

/** The page may well exist: the request failed or timed out, or the server limits the rate or has an error. */
export function isUncertain({ status }: Failure): boolean {
  return status === undefined || status === 408 || status === 429 || status >= 500;
}

export function damagedFileFailure(file: string): Failure {
  return {
    failure: `the snapshot file ${file} is damaged or missing; crawl or store takes a new one`,
    isDamaged: true,
  };
}

export function toPageRecord(page: Page): PageRecord {
  if (isFailure(page)) return page;
  const { hash, type, redirect, policy, variesByUserAgent, gathered } = page;
  return {
    hash,
    type,
    redirect,
    ...(policy && { policy }),
    ...(variesByUserAgent && { variesByUserAgent }),
    ...(gathered && { gathered }),
  };
}

export function getGatheredHashes(page: PageRecord): Record<string, string> {
  return (!isFailure(page) && page.gathered) || {};
}
