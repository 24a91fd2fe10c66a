import { scanTags } from '../html/parse.js';
import { parseMimeType } from '../site/decode-body.js';

export const isPdf = (url: string, type: string): boolean =>
  parseMimeType(type) === 'application/pdf' || /\.pdf(?:[?#]|$)/i.test(url);

export function findEmbeddedPdfs(html: string, from: URL): URL[] {
  const found: URL[] = [];
  scanTags(html, ['embed', 'object', 'iframe'], (_, { src, data, type = '' }) => {
    const url = data ?? src;
    if (url && isPdf(url, type) && URL.canParse(url, from.href)) found.push(new URL(url, from));
  });
  return found;
}
