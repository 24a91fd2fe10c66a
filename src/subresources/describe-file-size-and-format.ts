import { contentHash } from '../base/hash.js';
import { lazyRequire } from '../base/lazy-load.js';
import { plural } from '../base/text-helpers.js';

const sizes = lazyRequire<typeof import('image-size')>('image-size');

/** Undefined for what is no image that a browser shows. */
export function readImageInfo(body: Uint8Array): { format: string; width: number; height: number } | undefined {
  try {
    const { type = '', width, height } = sizes().imageSize(body);
    return { format: /^avi[fs]$|^heif$|^mif1$/.test(type) ? 'avif' : type, width, height };
  } catch {
    // An SVG may say nothing of its size.
    return /<svg[\s>]/.test(Buffer.from(body.subarray(0, 2000)).toString())
      ? { format: 'svg', width: 0, height: 0 }
      : undefined;
  }
}

export function describeFile(body: Uint8Array, isImage: boolean): string {
  const facts = isImage ? readImageInfo(body) : undefined;
  const format = facts && `${facts.format.toUpperCase()}${facts.width ? ` ${facts.width}×${facts.height}` : ''}, `;
  return `${format ?? ''}${plural(body.length, 'byte')}, SHA-256 ${contentHash(body).slice(0, 16)}…`;
}
