import type { Change, Spot, Trait } from '../compare/change.js';
import { unescapePrinted } from '../html/escape.js';
import { collapseSpace } from '../html/nodes.js';
import type { Run } from '../review/run.js';

/** A change with the pages and the locations where a run found it. Groups are made of these. */
export class Member {
  readonly paths: string[] = [];
  readonly spots: Spot[] = [];

  constructor(readonly change: Change) {}

  /** Whether the change has the trait in at least one location. */
  has(trait: Trait): boolean {
    return this.spots.some(({ traits }) => traits?.includes(trait));
  }

  hasEverywhere(trait: Trait): boolean {
    return this.spots.length > 0 && this.spots.every(({ traits }) => traits?.includes(trait));
  }

  /** The name of the changed attribute. */
  get attribute(): string | undefined {
    const { subject } = this.change;
    return subject.type === 'attribute' ? subject.attribute : undefined;
  }

  get element(): string {
    const { subject } = this.change;
    return 'tag' in subject ? subject.tag : '';
  }

  get isRun(): boolean {
    return (this.change.kind === 'added' || this.change.kind === 'removed') && !this.isWrapper;
  }

  get isWrapper(): boolean {
    return this.change.subject.type === 'wrapper';
  }

  /** The key of the passage, if all of the change's locations are in the same passage. */
  get passage(): string | undefined {
    const [{ passage } = { passage: undefined }] = this.spots;
    return this.spots.every((location) => location.passage === passage) ? passage : undefined;
  }

  /** Whether the change affects words that a visitor reads. */
  get isRead(): boolean {
    const { kind, before, after } = this.change;
    if (this.hasEverywhere('script') || this.hasEverywhere('same-words')) return false;
    return this.isRun
      ? extractVisibleWords(before ?? after ?? '') !== ''
      : kind === 'text' || kind === 'spacing' || this.has('label');
  }
}

export const countOccurrences = (changes: Member[]): number =>
  changes.reduce((sum, { spots: locations, paths }) => sum + (locations.length || paths.length), 0);

/** A run's changes, in the order in which they were first seen. */
export function membersOf({ changes, pages }: Run): Member[] {
  const byId = new Map(changes.map((change) => [change.id, new Member(change)]));
  for (const { path, changes: ids, spots } of pages) {
    for (const [index, id] of ids.entries()) {
      const located = byId.get(id);
      located?.paths.push(path);
      for (const location of spots?.[index] ?? []) located?.spots.push(location);
    }
  }
  return [...byId.values()].filter(({ paths }) => paths.length > 0);
}

const INVISIBLE_MARKUP = /<!--[\s\S]*?(?:-->|$)|<(script|style|template|noscript)\b[^>]*(?<!\/)>[\s\S]*?(?:<\/\1>|$)/g;
const INLINE_TAG = /<\/?(?:a|abbr|b|code|em|i|kbd|mark|small|span|strong|sub|sup|u|var)\b[^>]*>/g;

/** The words that a visitor reads in a fragment of a normal form. The fragment may be cut off. */
export function extractVisibleWords(markup: string): string {
  const separated = markup.replace(INVISIBLE_MARKUP, ' ').replace(/(?<=<\/\w+>)(?=<\w)/g, ' ');
  return collapseSpace(unescapePrinted(separated.replace(INLINE_TAG, '').replace(/<[^>]*(?:>|$)/g, ' ')));
}
