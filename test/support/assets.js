// Files that pages load.
import { crc32, deflateSync } from 'node:zlib';
import { twoSites } from './project.js';

export const css = (body) => ({ type: 'text/css', body });
export const js = (body) => ({ type: 'text/javascript', body });
export const json = (body) => ({ type: 'application/json', body });
export const sheet = (href) => `<link rel="stylesheet" href="${href}">`;

/** An image of one colour, given as `rrggbb`. */
export function png(colour, width = 4, height = 2) {
  const number = (value) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
  const chunk = (name, data) => {
    const named = Buffer.concat([Buffer.from(name), data]);
    return Buffer.concat([number(data.length), named, number(crc32(named))]);
  };
  const head = Buffer.concat([number(width), number(height), Buffer.from([8, 2, 0, 0, 0])]);
  const rows = Buffer.from(`00${colour.repeat(width)}`.repeat(height), 'hex');
  const chunks = [chunk('IHDR', head), chunk('IDAT', deflateSync(rows)), chunk('IEND', Buffer.alloc(0))];
  return { type: 'image/png', body: Buffer.concat([Buffer.from('89504e470d0a1a0a', 'hex'), ...chunks]) };
}

/** Two sites that are compared with their assets. Only the HTML pages are paths. */
export async function sitesWithAssets(before, after, config = {}) {
  const sites = await twoSites(before, after, { compare: ['assets'], ...config });
  const paths = Object.keys(before).filter((path) => typeof before[path] === 'string' && path !== '*');
  sites.project.write('sitediff/paths.txt', paths.join('\n'));
  return sites;
}

export async function diffWithAssets(before, after, config) {
  const { project } = await sitesWithAssets(before, after, config);
  return { ...(await project.diff()), said: project.said };
}

export const edits = ({ changes }) => changes.map(({ where, before, after }) => [where, before, after]);
