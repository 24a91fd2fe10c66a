import { groupBy } from '../../base/group-by.js';
import { bothSides, type Pair, type SideName } from '../../base/sides.js';
import { withoutQuery } from '../../base/url-paths.js';
import { LIKELY_HASH, withoutGenerated } from '../../noise/detect-build-hashes-in-names.js';
import type { AssetLink } from '../../subresources/asset-reference-types.js';
import { type AssetList, getBaseName, isPresent } from './asset-list-format.js';

export interface FilePair extends Partial<Pair<AssetLink>> {
  /** The pair of files that references this one. Absent if the page itself does. */
  parent?: Pair<AssetLink>;
}

/** From 0 to 1, how much of their text two files share. */
export type Similarity = (links: Pair<AssetLink>) => number;

/** Past this many possible pairs, files that are named alike are paired in their order. */
const MAX_SCORED_PAIRS = 2500;

type PairingKey = (link: AssetLink, side: SideName) => string | undefined;

const maskHashes = (name: string): string => withoutGenerated(name).replace(LIKELY_HASH, '*');

const familyOf = ({ role }: AssetLink): string => (role === 'module' ? 'script' : role);

/** Pairs each file with its counterpart on the other side. A file that has none gets a pair with one side only. */
export function pairFiles(loads: Pair<AssetList>, similarity: Similarity): FilePair[] {
  const hashOf: PairingKey = ({ name }, side) => {
    const file = loads[side].files[name];
    return isPresent(file) ? file.hash : undefined;
  };
  const stemOf = ({ name }: AssetLink): string => maskHashes(withoutQuery(name));
  const pairingKeys: PairingKey[] = [
    ({ name }) => name,
    (link, side) => hashOf(link, side) && `${stemOf(link)} ${hashOf(link, side)}`,
    ({ name }) => maskHashes(name),
    hashOf,
    stemOf,
    // Now and then a hash looks like a word, so any eight characters before the extension are masked.
    ({ name }) => withoutQuery(name).replace(/(?<=\w[.-])[\w-]{8}(?=\.\w+$)/, '*'),
    (link) => getBaseName(stemOf(link)),
  ];
  const pairs = new Map<string, FilePair>();
  const seen = bothSides(() => new Map<string, { link: AssetLink; parent?: Pair<AssetLink> }>());

  const add = (match: Pair<AssetLink>, parent?: Pair<AssetLink>): void => {
    const key = `${match.before.name} ${match.after.name}`;
    if (pairs.has(key)) return;
    pairs.set(key, { ...match, parent });
    queue.push(match);
  };
  const visit = (links: Pair<AssetLink[]>, parent?: Pair<AssetLink>): void => {
    const match = align(links, pairingKeys, similarity, true);
    for (const pair of match) add(pair, parent);
    for (const side of ['before', 'after'] as const)
      for (const link of links[side]) if (!seen[side].has(link.name)) seen[side].set(link.name, { link, parent });
  };
  const queue: Pair<AssetLink>[] = [];
  const visitWaiting = (): void => {
    for (let match = queue.shift(); match; match = queue.shift()) {
      const current = match;
      const files = bothSides((side) => loads[side].files[current[side].name]);
      if (isPresent(files.before) && isPresent(files.after))
        visit({ before: files.before.links ?? [], after: files.after.links ?? [] }, current);
    }
  };
  const unpaired = (side: SideName): { link: AssetLink; parent?: Pair<AssetLink> }[] => {
    const paired = new Set(Array.from(pairs.values(), (pair) => pair[side]?.name));
    return [...seen[side].values()].filter(({ link }) => !paired.has(link.name));
  };

  visit(bothSides((side) => loads[side].links));
  visitWaiting();
  // A bundler may have moved an import from one file to another.
  const left = bothSides((side) => unpaired(side).map(({ link }) => link));
  for (const match of align(left, pairingKeys, similarity, false))
    add(match, seen.before.get(match.before.name)?.parent);
  visitWaiting();
  return [
    ...pairs.values(),
    ...unpaired('before').map(({ link, parent }) => ({ before: link, parent })),
    ...unpaired('after').map(({ link, parent }) => ({ after: link, parent })),
  ];
}

/** Chunks named by a hash alone may change order, so similar text comes first. Order breaks ties. */
function sortBySimilarity(befores: AssetLink[], others: AssetLink[], similarity: Similarity): Pair<AssetLink>[] {
  const count = befores.length * others.length;
  if (count <= 1 || count > MAX_SCORED_PAIRS)
    return befores.slice(0, others.length).map((before, index) => ({ before, after: others[index] }));
  const all = befores.flatMap((before) => others.map((after) => ({ before, after })));
  const weights = new Map(all.map((match) => [match, similarity(match)]));
  return all.sort((a, b) => (weights.get(b) as number) - (weights.get(a) as number));
}

/** Pairs by each key in turn. With `hasOrder`, leftover files are then paired if they follow the same pair. */
function align(
  links: Pair<AssetLink[]>,
  pairingKeys: PairingKey[],
  similarity: Similarity,
  hasOrder: boolean,
): Pair<AssetLink>[] {
  const pairs: Pair<AssetLink>[] = [];
  const positions = new Map<AssetLink, number>();
  const pairBy = (pairingKey: PairingKey, needsEqualCounts: boolean): void => {
    const free = bothSides((side) => links[side].filter((link) => !positions.has(link)));
    if (free.before.length === 0 || free.after.length === 0) return;
    const alike = bothSides((side) =>
      groupBy(free[side], (link) => {
        const key = pairingKey(link, side);
        return key === undefined ? key : `${familyOf(link)} ${key}`;
      }),
    );
    for (const [key, sideLinks] of alike.before) {
      const others = (key !== undefined && alike.after.get(key)) || [];
      if (needsEqualCounts && sideLinks.length !== others.length) continue;
      for (const match of sortBySimilarity(sideLinks, others, similarity)) {
        if (positions.has(match.before) || positions.has(match.after)) continue;
        positions.set(match.before, pairs.length).set(match.after, pairs.length);
        pairs.push(match);
      }
    }
  };
  for (const pairingKey of pairingKeys) pairBy(pairingKey, false);
  if (!hasOrder) return pairs;

  const places = new Map<AssetLink, string>();
  for (const sideLinks of [links.before, links.after]) {
    const lastMatches = new Map<string, number>();
    for (const link of sideLinks) {
      places.set(link, String(lastMatches.get(familyOf(link))));
      if (positions.has(link)) lastMatches.set(familyOf(link), positions.get(link) as number);
    }
  }
  pairBy((link) => places.get(link), true);
  return pairs;
}
