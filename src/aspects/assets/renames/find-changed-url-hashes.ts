// Decides which of the words in which two compared files' URLs differ come from a build. Equal contents do not settle
// that: a server or the script itself may read a key or a tenant's id from the URL.

import { bothSides, type Pair, SIDES, type SideName } from '../../../base/sides.js';
import { withoutQuery } from '../../../base/url-paths.js';
import { isTimestamp } from '../../../noise/detect-long-numbers.js';
import { type AssetLink, roleByExtension } from '../../../subresources/asset-reference-types.js';
import { findRenameCandidates, type RenameCandidate } from './find-rename-candidates.js';
import { extractWords } from './restore-old-generated-names.js';

export interface ComparedFile extends Pair<AssetLink> {
  getMd5(side: SideName): string | undefined;
}

export interface RenamedFile {
  /** The after side's link. */
  link: AssetLink;
  inPath: RenameCandidate[];
  /** By the whole parameter on the after side, such as `v=3f2a91bc`. */
  inQuery: Map<string, RenameCandidate[]>;
}

const CACHE_BUSTER =
  /^_*(?:v|ver|version|vsn|rev|revision|hash|digest|build|cb|(?:cache[-_]?)?bust(?:er)?|itok|dpl|rsc)$/i;
/** These may also stand for a token or a tenant, so their value must be a time. */
const TIME_PARAMETER = /^(?:_|t|ts|m|m?time|timestamp)$/i;
const BUILD_FOLDER =
  /\/[_.]?(?:static|assets?|builds?|dist|bundles?|releases?|cached?|next|nuxt|astro|media|uploads)\/$/;
const VIDEO_ID = /^[\w-]{11}$/;
const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/i;

const findCandidates = (texts: Pair<string>): RenameCandidate[] =>
  texts.before === texts.after ? [] : findRenameCandidates(bothSides((side) => extractWords(texts[side])));

const findCandidatesInPath = (file: ComparedFile): RenameCandidate[] =>
  findCandidates(bothSides((side) => withoutQuery(file[side].name)));

const isStyling = ({ role }: AssetLink): boolean => role === 'stylesheet' || role === 'font';

const hasExtension = ({ name }: AssetLink): boolean => /\.[^/]+$/.test(withoutQuery(name));

function isHashInPath(now: string, link: AssetLink): boolean {
  if (isStyling(link)) return true;
  const path = withoutQuery(link.name);
  const at = path.indexOf(now);
  if (at < path.lastIndexOf('/')) return BUILD_FOLDER.test(path.slice(0, path.lastIndexOf('/', at) + 1));
  // With no extension, as in `/track/3f2a91bc`, the word is a server's parameter.
  if (link.role === 'image' || link.role === 'icon') return hasExtension(link);
  return !!roleByExtension(path) && !UUID.test(now);
}

/** A parameter's name is empty in `app.css?3f2a91bc`. */
function readParameters({ name }: AssetLink): { whole: string; key: string; value: string }[] {
  return name
    .slice(withoutQuery(name).length + 1)
    .split('&')
    .map((whole) => {
      const at = whole.indexOf('=');
      return { whole, key: whole.slice(0, Math.max(0, at)), value: whole.slice(at + 1) };
    });
}

function isCacheBuster(key: string, values: Pair<string>, file: ComparedFile): boolean {
  // In `/embed?v=dQw4w9WgXcQ`, the `v` names a video.
  if (
    key === 'v' &&
    !hasExtension(file.after) &&
    !isStyling(file.after) &&
    SIDES.every((side) => VIDEO_ID.test(values[side]))
  )
    return false;
  if (key === '' || CACHE_BUSTER.test(key)) return !UUID.test(values.after) || isStyling(file.after);
  if (TIME_PARAMETER.test(key)) return SIDES.every((side) => isTimestamp(values[side]));
  // An image service takes the name of the original as a parameter.
  if (file.after.role === 'image' && roleByExtension(values.after) === 'image') return true;
  // Laravel Mix writes `?id=` and the file's digest.
  return SIDES.every((side) => file.getMd5(side)?.startsWith(values[side]));
}

function findHashesInQuery(file: ComparedFile): RenamedFile['inQuery'] {
  const { before, after } = bothSides((side) => readParameters(file[side]));
  return new Map(
    after.map(({ whole, key, value }) => {
      const values = { before: before.find((parameter) => parameter.key === key)?.value ?? '', after: value };
      const candidates = findCandidates(values);
      return [whole, candidates.length > 0 && isCacheBuster(key, values, file) ? candidates : []];
    }),
  );
}

/** The files whose URL has a new hash. `isAllowed` has the last word on each hash. */
export function findRenamedFiles(
  files: ComparedFile[],
  isAllowed: (candidate: RenameCandidate) => boolean,
): RenamedFile[] {
  // A script that is loaded under two names runs twice, so no two files take the same old name.
  const taken = bothSides(() => new Set<string>());
  return files.flatMap((file) => {
    if (SIDES.some((side) => taken[side].has(file[side].name))) return [];
    for (const side of SIDES) taken[side].add(file[side].name);
    const inPath = findCandidatesInPath(file).filter(
      (candidate) => isHashInPath(candidate.now, file.after) && isAllowed(candidate),
    );
    const inQuery = new Map(Array.from(findHashesInQuery(file), ([whole, found]) => [whole, found.filter(isAllowed)]));
    return [...inPath, ...inQuery.values()].flat().length > 0 ? [{ link: file.after, inPath, inQuery }] : [];
  });
}
