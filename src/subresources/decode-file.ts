import { decodePage, mimeOf } from '../site/decode.js';
import type { Content } from '../site/page.js';

/** A file with no type must not be read as a page, whose `meta` tags would name its encoding. */
export const textOfFile = ({ body, type }: Content): string =>
  decodePage({ body, type: mimeOf(type) ? type : 'text/plain' });
