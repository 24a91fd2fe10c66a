import { contentHash } from '../base/hash.js';
import { onDemand } from '../base/on-demand.js';
import { plural } from '../base/text.js';

const sizes = onDemand<typeof import('image-size')>('image-size');

/** Undefined for what is no image that a browser shows. */
export function imageFacts(body: Uint8Array): { format: string; width: number; height: number } | undefined {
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
  const facts = isImage ? imageFacts(body) : undefined;
  const format = facts && `${facts.format.toUpperCase()}${facts.width ? ` ${facts.width}×${facts.height}` : ''}, `;
  return `${format ?? ''}${plural(body.length, 'byte')}, SHA-256 ${contentHash(body).slice(0, 16)}…`;
}
