// Proves that a word is the id of a build, by the place where its framework declares it.

import { findHashPair } from '../../../noise/detect-build-hashes-in-names.js';
import type { RenameCandidate } from './find-rename-candidates.js';

const DECLARATIONS = [
  // The app router of Next.js, from version 15 and before it.
  /(?:__next_f\.push\(\[1,"|\\n)0:\{(?:\\"P\\":[^,]{1,20},)?\\"b\\":\\"([\w-]+)\\"/,
  /\{\\"buildId\\":\\"([\w-]+)\\",\\"assetPrefix\\"/,
  // Next.js repeats the id right after the doctype.
  /^<!DOCTYPE html><!--(?<comment>\w+)-->.*?__next_f\.push/is,
  // Nuxt.
  /\bbuildId"?:"([\w-]+)","?buildAssetsDir\b/,
];
const NEXT_DATA = /<script id="__NEXT_DATA__"[^>]*>(.*?)<\/script/s;
/** The files that Next.js and Nuxt name after a build. */
const BUILD_FILE = /\/_next\/static\/([\w-]+)\/_buildManifest\.js|\/builds\/meta\/([\w-]+)\.json/;

/** URLs that a framework makes from its build's id. */
export const URL_WITH_BUILD_ID = /_next\W+(?:data|static)\W|builds\W+meta\W|_payload\.js/;

/** A comment cannot hold two dashes, so Next.js spells the id with underscores there. */
export const toCommentForm = (id: string): string => id.replaceAll('-', '_');

function readNextData(html: string): string | undefined {
  try {
    const { buildId } = JSON.parse(NEXT_DATA.exec(html)?.[1] ?? '{}');
    return typeof buildId === 'string' ? buildId : undefined;
  } catch {
    return undefined;
  }
}

function findBuildId(html: string, fileNames: string[]): string | undefined {
  for (const pattern of DECLARATIONS) {
    const match = pattern.exec(html);
    if (match?.groups) return new RegExp(`"(${match[1].replaceAll('_', '[-_]')})\\\\"`).exec(html)?.[1] ?? match[1];
    if (match) return match[1];
  }
  return readNextData(html) ?? BUILD_FILE.exec(fileNames.join(' '))?.slice(1).find(Boolean);
}

/** The ids of two builds of a page. An id that a person chose, such as `v2`, is no rename. */
export function pairBuildIds(...sides: { html: string; fileNames: string[] }[]): RenameCandidate | undefined {
  const [old, now] = sides.map(({ html, fileNames }) => findBuildId(html, fileNames));
  return old && now && old !== now && findHashPair(old, now) ? { old, now, hashes: [old, now] } : undefined;
}

/** SvelteKit names a global after the djb2 hash of the build's version, which proves that a string is that version. */
export function toSvelteKitGlobal(version: string): string {
  const hash = [...version].reduceRight((sum, character) => (sum * 33) ^ character.charCodeAt(0), 5381);
  return `__sveltekit_${(hash >>> 0).toString(36)}`;
}
