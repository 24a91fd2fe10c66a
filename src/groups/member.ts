import type { Change, Spot, Trait } from '../compare/change.js';
import { unescapePrinted } from '../html/escape.js';
import { collapseSpace } from '../html/nodes.js';
import type { Run } from '../review/run.js';

/** A change with all that the run knows of it. */
export class Member {
  readonly paths: string[] = [];
  readonly spots: Spot[] = [];

  constructor(readonly change: Change) {}

  /** In some place. */
  has(trait: Trait): boolean {
    return this.spots.some(({ traits }) => traits?.includes(trait));
  }

  hasEverywhere(trait: Trait): boolean {
    return this.spots.length > 0 && this.spots.every(({ traits }) => traits?.includes(trait));
  }

  /** The name of the attribute that it changes. */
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

  /** Its passage, if it has but one. */
  get passage(): string | undefined {
    const [{ passage } = { passage: undefined }] = this.spots;
    return this.spots.every((spot) => spot.passage === passage) ? passage : undefined;
  }

  /** Whether it changes words that a visitor reads. */
  get isRead(): boolean {
    const { kind, before, after } = this.change;
    if (this.hasEverywhere('script') || this.hasEverywhere('same-words')) return false;
    return this.isRun
      ? wordsIn(before ?? after ?? '') !== ''
      : kind === 'text' || kind === 'spacing' || this.has('label');
  }
}

export const occurrencesOf = (members: Member[]): number =>
  members.reduce((sum, { spots, paths }) => sum + (spots.length || paths.length), 0);

/** In the order in which they were first seen. */
export function membersOf({ changes, pages }: Run): Member[] {
  const byId = new Map(changes.map((change) => [change.id, new Member(change)]));
  for (const { path, changes: ids, spots } of pages) {
    for (const [index, id] of ids.entries()) {
      const member = byId.get(id);
      member?.paths.push(path);
      for (const spot of spots?.[index] ?? []) member?.spots.push(spot);
    }
  }
  return [...byId.values()].filter(({ paths }) => paths.length > 0);
}

const UNREAD = /<!--[\s\S]*?(?:-->|$)|<(script|style|template|noscript)\b[^>]*(?<!\/)>[\s\S]*?(?:<\/\1>|$)/g;
const INLINE_TAG = /<\/?(?:a|abbr|b|code|em|i|kbd|mark|small|span|strong|sub|sup|u|var)\b[^>]*>/g;

/** What a visitor reads of a piece of a normal form, which may be cut off. */
export function wordsIn(markup: string): string {
  const parted = markup.replace(UNREAD, ' ').replace(/(?<=<\/\w+>)(?=<\w)/g, ' ');
  return collapseSpace(unescapePrinted(parted.replace(INLINE_TAG, '').replace(/<[^>]*(?:>|$)/g, ' ')));
}
