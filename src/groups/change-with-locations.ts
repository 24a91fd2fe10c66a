import type { Change, ChangeLocation, ChangeTrait } from '../compare/change.js';
import { collapseSpace } from '../html/dom-helpers.js';
import { unescapePrinted } from '../html/escape.js';
import type { Run } from '../review/results-file.js';

/** A change with the pages and the locations where a run found it. Groups are made of these. */
export class LocatedChange {
  readonly paths: string[] = [];
  /** Those of the paths whose page has a new design. */
  readonly redesignedPaths: string[] = [];
  readonly locations: ChangeLocation[] = [];
  /** The styles that a browser drew otherwise for this change, such as `color #222 → #06c`. */
  readonly drawnStyles = new Set<string>();

  constructor(readonly change: Change) {}

  /** Whether the change has the trait in at least one location. */
  has(trait: ChangeTrait): boolean {
    return this.locations.some(({ traits }) => traits?.includes(trait));
  }

  hasEverywhere(trait: ChangeTrait): boolean {
    return this.locations.length > 0 && this.locations.every(({ traits }) => traits?.includes(trait));
  }

  /** Whether a browser drew the change, whose visual change has merged into it. */
  get isDrawn(): boolean {
    return this.locations.some(({ mergedIds }) => mergedIds);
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

  get isNodeRun(): boolean {
    return (this.change.kind === 'added' || this.change.kind === 'removed') && !this.isWrapper;
  }

  get isWrapper(): boolean {
    return this.change.subject.type === 'wrapper';
  }

  /** The key of the passage, if all of the change's locations are in the same passage. */
  get passage(): string | undefined {
    const [{ passage } = { passage: undefined }] = this.locations;
    return this.locations.every((location) => location.passage === passage) ? passage : undefined;
  }

  /** Whether the change affects words that a visitor reads. */
  get changesVisibleText(): boolean {
    const { kind, before, after } = this.change;
    if (this.hasEverywhere('script') || this.hasEverywhere('same-words')) return false;
    return this.isNodeRun
      ? extractVisibleWords(before ?? after ?? '') !== ''
      : kind === 'text' || kind === 'spacing' || this.has('label');
  }
}

export const countOccurrences = (changes: LocatedChange[]): number =>
  changes.reduce((sum, { locations, paths }) => sum + (locations.length || paths.length), 0);

/** A run's changes, in the order in which they were first seen. */
export function listLocatedChanges({ changes, pages }: Run): LocatedChange[] {
  const byId = new Map(changes.map((change) => [change.id, new LocatedChange(change)]));
  for (const { path, changes: ids, spots } of pages) {
    for (const [index, id] of ids.entries()) {
      const located = byId.get(id);
      located?.paths.push(path);
      if (spots?.[index][0]?.redesign) located?.redesignedPaths.push(path);
      for (const location of spots?.[index] ?? []) {
        if (location.drawnAs === undefined) located?.locations.push(location);
        else if (location.drawnAs) located?.drawnStyles.add(location.drawnAs);
      }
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
