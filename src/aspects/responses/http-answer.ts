import type { Exchange } from '../../site/http/exchange.js';
import { ownSpelling } from '../../site/own-urls.js';
import type { Failure } from '../../site/page.js';
import { type HeaderValues, headerValuesOf } from './normalize-headers.js';

/** How a server answered, as it is stored and compared. */
export interface Answer {
  status: number;
  /** Each redirect's status and target. */
  hops: [status: number, to: string][];
  headers: HeaderValues;
  /** The names that were stored besides the usual ones. */
  added: string[];
}

export function answerOf({ hops, status, headers }: Exchange, base: URL, added: string[], asked: URL): Answer {
  const url = new URL(hops.at(-1)?.to ?? asked);
  return {
    status,
    hops: hops.map((hop) => [hop.status, ownSpelling(hop.to, url, base)]),
    headers: headerValuesOf(headers, added, { url, base }),
    added,
  };
}

export const isPermanent = ([status]: Answer['hops'][number]): boolean => status === 301 || status === 308;

/** One that was not followed. */
export const isRedirect = (page: Failure): page is Failure & { status: number; redirect: string } =>
  !!page.redirect && /^3/.test(`${page.status}`);

export const describeHops = ({ hops }: Pick<Answer, 'hops'>): string =>
  hops.map((hop) => hop.join(' to ')).join(', then ');
