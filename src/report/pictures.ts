// The images that changes show. They lie beside the pages' own files, so the report needs no snapshot for them.

import fs from 'node:fs';
import path from 'node:path';
import { readIfPresent, writeFile } from '../base/files.js';
import type { Run } from '../review/run.js';
import { isFailure } from '../site/page.js';
import type { Bodies } from '../snapshot/bodies.js';
import { imageFacts } from '../subresources/describe-file.js';

const TYPES: Record<string, string> = {
  png: 'image/png',
  jpg: 'image/jpeg',
  gif: 'image/gif',
  webp: 'image/webp',
  avif: 'image/avif',
  svg: 'image/svg+xml',
  ico: 'image/x-icon',
  bmp: 'image/bmp',
};

/** For an SVG that says nothing of its size. */
const DEFAULT_SIDE = 200;

/** A report in one file must stay small enough to send and to open. */
const MOST_EMBEDDED_BYTES = 20_000_000;

/** Undefined for a name that is no picture's. */
export function pictureType(name: string): string | undefined {
  return TYPES[/^[0-9a-f]{32}\.([a-z]{3,4})$/.exec(name)?.[1] ?? ''];
}

export const pictureFile = (directory: string, name: string): string => path.join(directory, 'diffs', name);

function picturesOf({ changes, pages }: Run): string[] {
  const names = changes.flatMap(({ pictures }) => [pictures?.before ?? '', pictures?.after ?? '']);
  return [...new Set([...names, ...pages.flatMap(({ pictures = [] }) => pictures)])].filter(pictureType);
}

const dataUrl = (type: string, body: Uint8Array): string =>
  `data:${type};base64,${Buffer.from(body).toString('base64')}`;

/** As an image within an SVG of ours, a site's SVG runs no script and loads nothing, even if its file is opened. */
function wrapped(svg: Uint8Array): string {
  const facts = imageFacts(svg);
  const [width, height] = [facts?.width || DEFAULT_SIDE, facts?.height || DEFAULT_SIDE];
  const size = `width="${width}" height="${height}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${width} ${height}"><image ${size} href="${dataUrl(TYPES.svg, svg)}"/></svg>\n`;
}

export function writePictures(directory: string, run: Run, bodies: Bodies): void {
  for (const name of picturesOf(run)) {
    const file = pictureFile(directory, name);
    if (fs.existsSync(file)) continue;
    const content = bodies.load({ hash: path.parse(name).name, type: '' });
    if (!isFailure(content)) writeFile(file, name.endsWith('.svg') ? wrapped(content.body) : content.body);
  }
}

export function copyPictures(run: Run, from: string, to: string): void {
  for (const name of picturesOf(run)) {
    const body = readIfPresent(pictureFile(from, name));
    if (body) writeFile(pictureFile(to, name), body);
  }
}

/** As `data:` URLs by name: as many as there is room for, the smallest first. */
export function embeddedPictures(directory: string, run: Run): Record<string, string> {
  const sized = picturesOf(run).flatMap((name) => {
    const size = fs.statSync(pictureFile(directory, name), { throwIfNoEntry: false })?.size;
    return size ? [{ name, size }] : [];
  });
  const embedded: Record<string, string> = {};
  let room = MOST_EMBEDDED_BYTES;
  for (const { name, size } of sized.sort((a, b) => a.size - b.size)) {
    room -= size;
    if (room < 0) break;
    embedded[name] = dataUrl(pictureType(name) as string, fs.readFileSync(pictureFile(directory, name)));
  }
  return embedded;
}
