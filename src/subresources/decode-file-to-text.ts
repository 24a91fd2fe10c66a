import { decodePage, parseMimeType } from '../site/decode-body.js';
import type { Content } from '../site/page-and-failure-types.js';

/** A file with no type must not be read as a page, whose `meta` tags would name its encoding. */
export const decodeFile = ({ body, type }: Content): string =>
  decodePage({ body, type: parseMimeType(type) ? type : 'text/plain' });
