// An `Edit` is one difference in one place. Equal edits, on any page, are one `Change` with one id.

import type { ChangeKind } from '../aspects/change-kinds.js';
import { contentHash } from '../base/hash.js';
import { clipPair } from '../base/text-helpers.js';
import { pathKey } from '../base/url-paths.js';
import type { ChangePictures } from '../browser/slider-screenshot-types.js';
import type { ChangeSubject } from './change-subject-types-and-labels.js';
import { describeSubject, PAGE } from './change-subject-types-and-labels.js';
import type { ExpectedSource } from './drawn-edit-sources.js';
import type { DrawnState } from './drawn-states.js';
import type { SwappedWords } from './removed-and-added-words.js';
import type { StyleEffect } from './style-effect-types.js';
import type { WordDiff } from './word-diff-for-display.js';

export interface Change {
  /** The same for the same edit on every page, run and machine. */
  id: string;
  kind: ChangeKind;
  /** What the change is about, such as an element or a header, on the page where the change was first seen. */
  subject: ChangeSubject;
  /** Null on the side that lacks the value. A long value is cut to the part around the first difference. */
  before: string | null;
  after: string | null;
  /** What happened, in plain words, where the values alone would puzzle. A summary holds none of the site's text. */
  summary?: string;
  /** `before` or `after` was cut to `MAX_VALUE_LENGTH`. */
  isCut?: true;
  /** The stylesheet, script or other file where the change was first seen. Absent for the page itself. */
  file?: string;
  /** The stored screenshots or images that show the change, each named by a hash with an extension. */
  pictures?: ChangePictures;
  /** For an edit of nothing but strings and numbers in a script or its data, the words that differ. */
  swapped?: SwappedWords;
  /** For a changed style of drawn elements: what a visitor gets, and the CSS that is the reason. */
  effect?: StyleEffect;
  /** The state of the page in which alone the change shows. */
  state?: DrawnState;
}

/** A change as reports and the library's results give it, with its subject in words. */
export type DescribedChange = Omit<Change, 'subject'> & { where: string };

export function withWhere({ subject, ...change }: Change): DescribedChange {
  return { ...change, where: describeSubject(subject) };
}

export type ChangeTrait =
  /** The edit is inside a `<script>`, a `<style>` or another element that is not displayed. */
  | 'script'
  /**
   * The edited text is the first in its block or link. With `heading`, that block is a heading, caption or the like.
   */
  | 'leads'
  | 'heading'
  /** The edit is in an element that is named for a price, such as `<span class="price">`. */
  | 'amount'
  /** The edit is of the tag, class or style of an element that holds little but a price. */
  | 'on-price'
  /** The edit strikes a price out, or takes the line away. */
  | 'strikes-price'
  /** The edited attribute is shown as a button's label. */
  | 'label'
  /** The paragraph around the edit has the same words as before. */
  | 'same-words'
  /** The edit leaves a link such as `#intro` with no target. */
  | 'dangling'
  | 'noindex'
  | 'canonical'
  | 'hides'
  | 'form-lost'
  | 'form-target'
  | 'content-lost'
  | 'stylesheet-lost'
  | 'asset-lost'
  /** With `asset-lost`: the URL only had to answer, as a feed's does. */
  | 'target-lost'
  /** The browser refuses a file or inline code for the content security policy, or for an `integrity` attribute. */
  | 'refused-by-policy'
  | 'refused-by-integrity'
  /** A visitor or a search engine is worse off for how the page is served. */
  | 'served-badly'
  /** The old URL of a page that moved does not lead to it. */
  | 'unredirected'
  /** The edited CSS rule applies to no element of the page, in any state or at any width. */
  | 'matches-nothing'
  /** The change stands for a script with too many edits to list. */
  | 'rewritten';

/**
 * One location on a page where a change occurs, in terms of the before side. `results.json` stores these as `spots`.
 */
export interface ChangeLocation {
  /** The heading above the change, or a part of the template such as `footer`. */
  section: string;
  /** The first words of the row, card or entry that holds the change. */
  item: string;
  element: string;
  /** A hash that tells the node from similar nodes, and is the same on every page of a template. */
  node: string;
  /** A hash that tells this location from others with the same section, item and element. */
  detail: string;
  /** In how many places the nodes that were removed here reappear on the page. */
  moved?: number;
  traits?: ChangeTrait[];
  /** The key of the reworded passage (paragraph, cell or list item) that holds the change. */
  passage?: string;
  /** The offset of the passage, if its words are unchanged. Tells such passages of one page apart. */
  block?: number;
  /** A digest of the new page, or of the new files that the change names. A new acceptance holds only for this content. */
  content?: string;
  /** The `element` of the whole-page location that earlier releases gave this change. Their entries still cover it. */
  formerElement?: string;
  /** The id of the change that stood for this one in earlier releases. */
  formerId?: string;
  /**
   * The changes that earlier releases reported in place of this one. It passes if all of them are accepted. The default
   * location is the whole page, under `formerElement`.
   */
  formerChanges?: [id: string, location?: ChangeLocation][];
  /** A class that the page uses and that its stylesheets no longer name, if the change is due to that. */
  lostClass?: string;
  /** For a change that is located at a CSS rule: how many of the page's elements show it. */
  elements?: number;
  /** The id of another change on the page that brings this one about. */
  causeId?: string;
  /** Set if the page has a new design: the words, links and images that the whole page loses and gains here. */
  redesign?: { lost: string[]; gained: string[] };
  /** The ids of the page's visual changes that merged into this change. Their entries are not stale. */
  mergedIds?: string[];
  /** Marks a location that is no place on the page, but how the change is drawn, such as `color #222 → #06c`. */
  drawnAs?: string;
}

export const WHOLE_PAGE: ChangeLocation = { section: '', item: '', element: 'page', node: '', detail: '' };

export interface Edit extends Omit<Change, 'id'> {
  /** What tells this edit from another with the same values. Unlike the subject, it is part of the id. */
  context?: string;
  /** Replaces the context and the values in the id, for an edit whose values differ from place to place. */
  identity?: string;
  /** Default: the whole page. */
  spot?: ChangeLocation;
  /** For the text of a `script` or `style`: that element's `type` attribute. */
  codeType?: string;
  /** The single nodes or lines of a removed run. */
  removedNodes?: string[];
  traits?: ChangeTrait[];
  /** For an edit that a browser drew: the change of the markup or of a file that would explain it. */
  expectedSource?: ExpectedSource;
  /** The word diff of the passage around the edit, if the passage's words changed. */
  wording?: { key: string; prose: WordDiff };
}

const MAX_VALUE_LENGTH = 2000;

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
  effect,
  state,
  identity,
}: Edit): Change {
  const id = contentHash(JSON.stringify(identity ? [kind, identity] : [kind, context, before, after])).slice(0, 12);
  const [shortBefore, shortAfter] = clipPair(before ?? '', after ?? '', MAX_VALUE_LENGTH);
  const isCut = Math.max(before?.length ?? 0, after?.length ?? 0) > MAX_VALUE_LENGTH;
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
    ...(effect && { effect }),
    ...(state && { state }),
  };
}

export function createPageChange(result: 'added' | 'removed', path: string): Change {
  const [before, after] = result === 'added' ? [null, pathKey(path)] : [pathKey(path), null];
  return toChange({ kind: `page-${result}`, subject: PAGE, before, after });
}

/** The locations that are places on the page. */
export const selectPlaces = (locations: ChangeLocation[]): ChangeLocation[] =>
  locations.filter(({ drawnAs }) => drawnAs === undefined);

/** Keeps a change as it was first seen, with the first pictures that any page has of it. */
export function rememberChange(changes: Map<string, Change>, change: Change): void {
  const known = changes.get(change.id);
  if (!known) changes.set(change.id, change);
  else if (!known.pictures && change.pictures) changes.set(change.id, { ...known, pictures: change.pictures });
}
