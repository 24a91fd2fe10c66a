// Keeps the bearer tokens in fetched data out of the snapshot and the reports.

import type { SiteDiffEvent } from '../../base/events.js';
import { contentHash } from '../../base/hash.js';
import { bothSides, otherSide, type Pair } from '../../base/sides.js';
import { listSome, plural } from '../../base/text-helpers.js';
import { withoutQuery } from '../../base/url-paths.js';
import {
  findBearerTokens,
  listValues,
  replaceTokens,
  TOKEN_MASK,
  type TokenMasks,
} from '../../noise/find-and-mask-tokens-in-data.js';
import type { PageReader } from '../cache-page-reads.js';
import { asBuffer, type Body, parseMimeType } from '../decode-body.js';
import { type Content, isFailure, type Page } from '../page-and-failure-types.js';

/** A data file as it was served. It is held only in memory, for the browser that records the page. */
export interface ServedData {
  body: Uint8Array;
  /** The masks of the file's tokens. Those that a script has `sent` as credentials are masked in later reads too. */
  findMasks(sent: Set<string>): TokenMasks;
}

/** By the body of each data file that `FileTokenMasker` has given out. */
export const servedData = new WeakMap<Uint8Array, ServedData>();

const DATA_TYPE = /json|[/+]xml$|^text\/(?:plain|x-component)$|urlencoded$|^application\/jwt$/;
const MARKUP_TYPE = /(?:svg|xhtml)\+xml$/;
/** Servers send JSON under these types too, and a folder's files have none. */
const VAGUE_TYPE = /^$|^text\/html$|octet-stream$|javascript$/;
const DATA_START = /^(?:\xef\xbb\xbf)?(?:\)\]\}',?)?\s*(?:\[\s*)*(?:\{\s*)?"|^[\w+/=.~-]{8,}\s*$/;

const toText = ({ body }: Pick<Body, 'body'>): string => asBuffer(body).toString('latin1');

/** Data as opposed to markup and code, in which a key is part of what is compared. */
function isData({ body, type }: Body): boolean {
  const mime = parseMimeType(type);
  if (DATA_TYPE.test(mime)) return !MARKUP_TYPE.test(mime);
  const start = VAGUE_TYPE.test(mime) ? asBuffer(body).toString('latin1', 0, 200) : '';
  return DATA_START.test(start) && !/^\s*"use /.test(start);
}

export function applyMasks(content: Content, masks: TokenMasks): Content {
  if (masks.size === 0) return content;
  const maskStrings = (_: string, value: unknown): unknown =>
    typeof value === 'string' ? replaceTokens(value, masks) : value;
  const body = Buffer.from(replaceTokens(toText(content), masks), 'latin1');
  return {
    ...content,
    body,
    hash: contentHash(body),
    redirect: content.redirect && replaceTokens(content.redirect, masks),
    ...(content.exchange && { exchange: JSON.parse(JSON.stringify(content.exchange), maskStrings) }),
  };
}

/** A page that is data was listed to be compared. So each mask ends in a short hash, and a new token is still a change. */
export function maskDataPage(page: Page): Page {
  if (isFailure(page) || !isData(page)) return page;
  const masks = [...findBearerTokens(toText(page))];
  return applyMasks(page, new Map(masks.map(([token, mask]) => [token, `${mask}-${contentHash(token).slice(0, 6)}`])));
}

/** Masks in each version of a file what is masked in the other, as an earlier release stored tokens whole. */
export function alignMasks(files: Pair<Content>): Pair<Content> {
  return bothSides((side) => {
    const other = files[otherSide(side)];
    if (!asBuffer(other.body).includes(TOKEN_MASK) || !isData(files[side])) return files[side];
    const masked = listValues(toText(other)).filter(({ value }) => value.includes(TOKEN_MASK));
    const positions = new Set(masked.map(({ position }) => position));
    return applyMasks(files[side], findBearerTokens(toText(files[side]), positions));
  });
}

/** Masks the data files that pages load. One serves both sides of a run, so that it masks them alike. */
export class FileTokenMasker {
  /** By a file's path, the positions of the values that a script has sent as credentials. */
  private readonly sentPositions = new Map<string, Set<string>>();
  private readonly maskedPaths = new Set<string>();

  wrap<Key extends string | URL>(read: PageReader<Key>): PageReader<Key> {
    return async (key, headers) => {
      const file = await read(key, headers);
      return isFailure(file) || !isData(file)
        ? file
        : this.mask(typeof key === 'string' ? withoutQuery(key) : key.pathname, file);
    };
  }

  private mask(path: string, file: Content): Content {
    const findMasks = (sent?: Set<string>): TokenMasks => {
      const text = toText(file);
      const positions = this.sentPositions.get(path) ?? new Set<string>();
      for (const { value, position } of sent?.size ? listValues(text) : [])
        if (sent?.has(value)) this.sentPositions.set(path, positions.add(position));
      const masks = findBearerTokens(text, positions);
      if (masks.size > 0) this.maskedPaths.add(path);
      return masks;
    };
    const masked = applyMasks(file, findMasks());
    servedData.set(masked.body, { body: file.body, findMasks });
    return masked;
  }

  summarise(): SiteDiffEvent[] {
    if (this.maskedPaths.size === 0) return [];
    const files = `${plural(this.maskedPaths.size, 'file')} (${listSome([...this.maskedPaths].sort())})`;
    return [{ type: 'notice', message: `Masked the tokens in ${files}, so they are neither stored nor compared.` }];
  }
}
