import type { ChangeKind } from '../aspects/change-kinds.js';
import { contentHash } from '../base/hash.js';
import { pathKey } from '../base/paths.js';
import type { Pair } from '../base/sides.js';
import { clipPair } from '../base/text.js';
import type { Prose } from './prose.js';
import type { Subject } from './subject.js';
import { describeSubject, PAGE } from './subject.js';
import type { Swapped } from './swapped-words.js';

export interface Change {
  /** The same for the same edit on every page, run and machine. */
  id: string;
  kind: ChangeKind;
  /** What the change is about, in the place where it was first seen. */
  subject: Subject;
  /** Null for what that side lacks. A long value is cut to the part around the first difference. */
  before: string | null;
  after: string | null;
  /** What happened, in plain words, where the values alone would puzzle. It holds none of the site's text. */
  summary?: string;
  /** Its values are longer than they stand here. */
  isCut?: true;
  /** The stylesheet, script or other file where it was first seen, unless that is the page itself. */
  file?: string;
  /** The stored images that show it, each a hash with an extension. */
  pictures?: Pair<string | null>;
  /** For an edit of nothing but strings and numbers in a script or its data, the words that differ. */
  swapped?: Swapped;
}

/** A change as reports and the library's results give it, with its subject in words. */
export type DescribedChange = Omit<Change, 'subject'> & { where: string };

export function withWhere({ subject, ...change }: Change): DescribedChange {
  return { ...change, where: describeSubject(subject) };
}

export type Trait =
  /** In a script, a style or the like. */
  | 'script'
  /** The first text of its block or link; with `heading`, of one that names a part of the document. */
  | 'leads'
  | 'heading'
  /** In an element that is named for a price. */
  | 'amount'
  /** An attribute that is shown as the words of a button. */
  | 'label'
  /** Its passage reads as before. */
  | 'same-words'
  /** It leaves a link within the page with no target. */
  | 'dangling'
  | 'noindex'
  | 'canonical'
  | 'hides'
  | 'form-lost'
  | 'form-target'
  | 'content-lost'
  | 'stylesheet-lost'
  | 'asset-lost'
  /** A visitor or a search engine is worse off for how the page is served. */
  | 'served-badly'
  /** The old URL of a page that moved does not lead to it. */
  | 'unredirected'
  /** It stands for more edits of a script than anyone reads. */
  | 'rewritten';

/** One place on a page where a change occurs, as the before side has it. */
export interface Spot {
  /** The heading above it, or a part of the template such as `footer`. */
  section: string;
  /** The first words of its row, card or entry. */
  item: string;
  element: string;
  /** Tells the node from like ones, by what a template has the same on every page. */
  node: string;
  /** Tells it from any other place that agrees in section, item and element. */
  detail: string;
  /** In how many places the nodes that the change takes away here stand on the page now. */
  moved?: number;
  traits?: Trait[];
  /** The key of the reworded passage that it is in. */
  passage?: string;
  /** Tells apart the passages of a page that read as before. */
  block?: number;
  /** The id of the change that stood for this one in earlier releases. */
  formerId?: string;
}

export const WHOLE_PAGE: Spot = { section: '', item: '', element: 'page', node: '', detail: '' };

export interface Edit extends Omit<Change, 'id'> {
  /** What tells this edit from another with the same values. Unlike the subject, it is part of the id. */
  context?: string;
  /** Makes the id by itself, where the values are only those of the first place. */
  identity?: string;
  /** Default: the whole page. */
  spot?: Spot;
  /** The single nodes or lines of a removed run. */
  removedNodes?: string[];
  traits?: Trait[];
  /** Its passage, if that reads otherwise. */
  wording?: { key: string; prose: Prose };
}

const VALUE_LENGTH = 2000;

/** Users keep ids in `accepted.yaml`, so what goes into one must never change. */
export function toChange({
  kind,
  subject,
  context = '',
  before,
  after,
  summary,
  file,
  pictures,
  swapped,
  identity,
}: Edit): Change {
  const id = contentHash(JSON.stringify(identity ? [kind, identity] : [kind, context, before, after])).slice(0, 12);
  const [shortBefore, shortAfter] = clipPair(before ?? '', after ?? '', VALUE_LENGTH);
  const isCut = Math.max(before?.length ?? 0, after?.length ?? 0) > VALUE_LENGTH;
  const values = { before: before === null ? null : shortBefore, after: after === null ? null : shortAfter };
  return {
    id,
    kind,
    subject,
    ...values,
    ...(summary && { summary }),
    ...(isCut && { isCut }),
    ...(file && { file }),
    ...(pictures && { pictures }),
    ...(swapped && { swapped }),
  };
}

export function pageChange(result: 'added' | 'removed', path: string): Change {
  const [before, after] = result === 'added' ? [null, pathKey(path)] : [pathKey(path), null];
  return toChange({ kind: `page-${result}`, subject: PAGE, before, after });
}
