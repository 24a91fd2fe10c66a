// The images and screenshots in a report. They are copied to `diffs/`, so that the report works without the snapshot.

import fs from 'node:fs';
import path from 'node:path';
import { readIfPresent, writeFile } from '../base/files.js';
import type { Run } from '../review/results-file.js';
import { isFailure } from '../site/page-and-failure-types.js';
import type { BodyStore } from '../snapshot/body-store.js';
import { readImageInfo } from '../subresources/describe-file-size-and-format.js';

const IMAGE_TYPES: Record<string, string> = {
  png: 'image/png',
  jpg: 'image/jpeg',
  gif: 'image/gif',
  webp: 'image/webp',
  avif: 'image/avif',
  svg: 'image/svg+xml',
  ico: 'image/x-icon',
  bmp: 'image/bmp',
};

/** In pixels, for an SVG that states no size. */
const DEFAULT_SVG_SIZE = 200;

/** A report in one file must stay small enough to send and to open. */
const MAX_EMBEDDED_BYTES = 20_000_000;

/** The media type of a report's image, which is named `HASH.png` or the like. Undefined for any other name. */
export function getReportImageType(name: string): string | undefined {
  return IMAGE_TYPES[/^[0-9a-f]{32}\.([a-z]{3,4})$/.exec(name)?.[1] ?? ''];
}

export const reportImageFile = (directory: string, name: string): string => path.join(directory, 'diffs', name);

function listImageNames({ changes, pages }: Run): string[] {
  const names = changes.flatMap(({ pictures }) => [pictures?.before ?? '', pictures?.after ?? '']);
  return [...new Set([...names, ...pages.flatMap(({ pictures = [] }) => pictures)])].filter(getReportImageType);
}

const toDataUrl = (type: string, body: Uint8Array): string =>
  `data:${type};base64,${Buffer.from(body).toString('base64')}`;

/** Inside an `image` element, a site's SVG runs no script and loads nothing, even if the file is opened directly. */
function wrapSvg(svg: Uint8Array): string {
  const facts = readImageInfo(svg);
  const [width, height] = [facts?.width || DEFAULT_SVG_SIZE, facts?.height || DEFAULT_SVG_SIZE];
  const size = `width="${width}" height="${height}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${width} ${height}"><image ${size} href="${toDataUrl(IMAGE_TYPES.svg, svg)}"/></svg>\n`;
}

export function writeReportImages(directory: string, run: Run, bodies: BodyStore): void {
  for (const name of listImageNames(run)) {
    const file = reportImageFile(directory, name);
    if (fs.existsSync(file)) continue;
    const content = bodies.load({ hash: path.parse(name).name, type: '' });
    if (!isFailure(content)) writeFile(file, name.endsWith('.svg') ? wrapSvg(content.body) : content.body);
  }
}

export function copyReportImages(run: Run, from: string, to: string): void {
  for (const name of listImageNames(run)) {
    const body = readIfPresent(reportImageFile(from, name));
    if (body) writeFile(reportImageFile(to, name), body);
  }
}

/** The images as `data:` URLs by file name: as many as there is room for, those of changes and the smallest first. */
export function embedReportImages(directory: string, run: Run): Record<string, string> {
  const ofChanges = new Set(run.changes.flatMap(({ pictures }) => [pictures?.before, pictures?.after]));
  const sized = listImageNames(run).flatMap((name) => {
    const size = fs.statSync(reportImageFile(directory, name), { throwIfNoEntry: false })?.size;
    return size ? [{ name, size, rank: ofChanges.has(name) ? 0 : 1 }] : [];
  });
  const embedded: Record<string, string> = {};
  let bytesLeft = MAX_EMBEDDED_BYTES;
  for (const { name, size } of sized.sort((a, b) => a.rank - b.rank || a.size - b.size)) {
    if (size > bytesLeft) continue;
    bytesLeft -= size;
    embedded[name] = toDataUrl(getReportImageType(name) as string, fs.readFileSync(reportImageFile(directory, name)));
  }
  return embedded;
}
