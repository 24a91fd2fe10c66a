import { groupBy } from '../../base/group-by.js';
import { withoutQuery } from '../../base/paths.js';
import { bothSides, type Pair, type SideName } from '../../base/sides.js';
import { LIKELY_HASH, withoutGenerated } from '../../noise/generated-names.js';
import type { Link } from '../../subresources/reference.js';
import { baseNameOf, isPresent, type Loads } from './asset-list.js';

export interface FilePair extends Partial<Pair<Link>> {
  /** The pair of files that names it, unless the page does. */
  parent?: Pair<Link>;
}

/** From 0 to 1, how much of their text two files share. */
export type Similarity = (links: Pair<Link>) => number;

/** Past this many possible pairs, files that are named alike are paired in their order. */
const MOST_WEIGHED = 2500;

type Likeness = (link: Link, side: SideName) => string | undefined;

const masked = (name: string): string => withoutGenerated(name).replace(LIKELY_HASH, '*');

const familyOf = ({ role }: Link): string => (role === 'module' ? 'script' : role);

/** Sets each file of one side beside the one that has its place on the other. A file with no such twin stands alone. */
export function pairFiles(loads: Pair<Loads>, similarity: Similarity): FilePair[] {
  const hashOf: Likeness = ({ name }, side) => {
    const file = loads[side].files[name];
    return isPresent(file) ? file.hash : undefined;
  };
  const stemOf = ({ name }: Link): string => masked(withoutQuery(name));
  const likenesses: Likeness[] = [
    ({ name }) => name,
    (link, side) => hashOf(link, side) && `${stemOf(link)} ${hashOf(link, side)}`,
    ({ name }) => masked(name),
    hashOf,
    stemOf,
    // One hash in many reads like a word.
    ({ name }) => withoutQuery(name).replace(/(?<=\w[.-])[\w-]{8}(?=\.\w+$)/, '*'),
    (link) => baseNameOf(stemOf(link)),
  ];
  const pairs = new Map<string, FilePair>();
  const alone = bothSides(() => new Map<string, { link: Link; parent?: Pair<Link> }>());

  const add = (twins: Pair<Link>, parent?: Pair<Link>): void => {
    const key = `${twins.before.name} ${twins.after.name}`;
    if (pairs.has(key)) return;
    pairs.set(key, { ...twins, parent });
    waiting.push(twins);
  };
  const visit = (links: Pair<Link[]>, parent?: Pair<Link>): void => {
    const twins = align(links, likenesses, similarity, true);
    for (const pair of twins) add(pair, parent);
    for (const side of ['before', 'after'] as const)
      for (const link of links[side]) if (!alone[side].has(link.name)) alone[side].set(link.name, { link, parent });
  };
  const waiting: Pair<Link>[] = [];
  const visitWaiting = (): void => {
    for (let twins = waiting.shift(); twins; twins = waiting.shift()) {
      const own = twins;
      const files = bothSides((side) => loads[side].files[own[side].name]);
      if (isPresent(files.before) && isPresent(files.after))
        visit({ before: files.before.links ?? [], after: files.after.links ?? [] }, own);
    }
  };
  const unpaired = (side: SideName): { link: Link; parent?: Pair<Link> }[] => {
    const paired = new Set(Array.from(pairs.values(), (pair) => pair[side]?.name));
    return [...alone[side].values()].filter(({ link }) => !paired.has(link.name));
  };

  visit(bothSides((side) => loads[side].links));
  visitWaiting();
  // A bundler may have moved an import from one file to another.
  const left = bothSides((side) => unpaired(side).map(({ link }) => link));
  for (const twins of align(left, likenesses, similarity, false))
    add(twins, alone.before.get(twins.before.name)?.parent);
  visitWaiting();
  return [
    ...pairs.values(),
    ...unpaired('before').map(({ link, parent }) => ({ before: link, parent })),
    ...unpaired('after').map(({ link, parent }) => ({ after: link, parent })),
  ];
}

/** Chunks that are named by a hash alone may come in another order. Where the text does not tell, the order does. */
function likeliestFirst(own: Link[], others: Link[], similarity: Similarity): Pair<Link>[] {
  const count = own.length * others.length;
  if (count <= 1 || count > MOST_WEIGHED)
    return own.slice(0, others.length).map((before, index) => ({ before, after: others[index] }));
  const all = own.flatMap((before) => others.map((after) => ({ before, after })));
  const weights = new Map(all.map((twins) => [twins, similarity(twins)]));
  return all.sort((a, b) => (weights.get(b) as number) - (weights.get(a) as number));
}

/** Pairs by each likeness in turn, and then, if `hasOrder`, those that follow the same twins. */
function align(links: Pair<Link[]>, likenesses: Likeness[], similarity: Similarity, hasOrder: boolean): Pair<Link>[] {
  const pairs: Pair<Link>[] = [];
  const positions = new Map<Link, number>();
  const pairBy = (likeness: Likeness, needsEqualCounts: boolean): void => {
    const free = bothSides((side) => links[side].filter((link) => !positions.has(link)));
    if (free.before.length === 0 || free.after.length === 0) return;
    const alike = bothSides((side) =>
      groupBy(free[side], (link) => {
        const key = likeness(link, side);
        return key === undefined ? key : `${familyOf(link)} ${key}`;
      }),
    );
    for (const [key, own] of alike.before) {
      const others = (key !== undefined && alike.after.get(key)) || [];
      if (needsEqualCounts && own.length !== others.length) continue;
      for (const twins of likeliestFirst(own, others, similarity)) {
        if (positions.has(twins.before) || positions.has(twins.after)) continue;
        positions.set(twins.before, pairs.length).set(twins.after, pairs.length);
        pairs.push(twins);
      }
    }
  };
  for (const likeness of likenesses) pairBy(likeness, false);
  if (!hasOrder) return pairs;

  const places = new Map<Link, string>();
  for (const own of [links.before, links.after]) {
    const lastTwins = new Map<string, number>();
    for (const link of own) {
      places.set(link, String(lastTwins.get(familyOf(link))));
      if (positions.has(link)) lastTwins.set(familyOf(link), positions.get(link) as number);
    }
  }
  pairBy((link) => places.get(link), true);
  return pairs;
}
