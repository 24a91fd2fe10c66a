// The data that the report's browser script reads. `templates/scripts` is type-checked against this file.

import type { PageResult } from '../base/events.js';
import type { Pair } from '../base/sides.js';
import type { Crop, SliderScreenshots } from '../browser/slider-screenshot-types.js';
import type { Change } from '../compare/change.js';
import type { WordDiff } from '../compare/word-diff-for-display.js';
import type { Severity } from '../groups/group-types-and-ranks.js';
import type { RuleAdvice } from '../learn/rule-command/describe-offered-rule.js';
import type { HighlightedText } from './highlight-words.js';

/** How a report is opened, which decides the links that it offers. `single` is the report in one file. */
export type Hosting = 'disk' | 'serve' | 'export' | 'single';

/** A change, as its card shows it. */
export interface ChangeCard {
  id: string;
  /** Such as "Text", or the change's summary. */
  label: string;
  where: string;
  before: HighlightedText | null;
  after: HighlightedText | null;
  /** Empty for a change in the page itself. */
  file: string;
  imageNames: PackedRow<'imageNames'> | null;
  /** The part of the images to show, if they are screenshots of a page. */
  crop: Crop | null;
  effect: Pick<NonNullable<Change['effect']>, 'values' | 'reason'> | null;
  content: ReadableContent | null;
}

/** Markup that was added or removed, as a visitor reads it. */
export interface ReadableContent {
  words: string;
  /** What the markup holds that the words do not show, such as `<script>`. */
  unread: string[];
}

/** A row of the overview's list of pages. */
export interface OverviewPage {
  /** Decoded for reading. */
  path: string;
  /** The result before any change is accepted. */
  outcome: PageResult;
  /** The name of the page's diff file; empty if there is none. */
  hash: string;
  /** The changes that are neither site-wide nor accepted. */
  ownChangeCount: number;
  changeCount: number;
  note: string;
  /** The path as it was requested; empty if that is `path`. */
  rawPath: string;
  /** The path on each side, for a page that moved. */
  movedPaths: Pair<string> | null;
  /** The first screenshots of a page that looks different. */
  thumbnails: PackedRow<'imageNames'> | null;
}

export interface OverviewGroup {
  id: string;
  title: string;
  severity: Severity;
  /** Indexes into the overview's changes. */
  changeIndexes: number[];
  prose: WordDiff | null;
  /** The heading and row where the group is first seen. */
  location: string;
  /** Indexes into `changeIndexes`: the changes that the prose does not show, such as a link's target. */
  notInProse: number[] | null;
  /** An index into `changeIndexes`: the change whose crop stands for the group. */
  croppedChange: number | null;
  /** Old and new colours. */
  swatches: Pair<string>[] | null;
}

/** A changed page, for the links "Previous page" and "Next page". */
export interface PagerEntry {
  path: string;
  result: PageResult;
  hash: string;
  ownChangeCount: number;
  /** The page has a Text and a Structure view. */
  hasHtmlViews: boolean;
}

/** A report may hold 100,000 of each of these, so they are sent as arrays, without their keys. */
export interface RowTypes {
  card: ChangeCard;
  imageNames: Pair<string | null>;
  page: OverviewPage;
  group: OverviewGroup;
  pagerEntry: PagerEntry;
}

/**
 * The columns of each kind of row, in order, each with the value that it has when left out. Add columns only at the
 * end: `accept` and `merge` put today's script beside diff files that an older release wrote.
 */
export const ROW_COLUMNS: RowTypes = {
  card: {
    id: '',
    label: '',
    where: '',
    before: null,
    after: null,
    file: '',
    imageNames: null,
    crop: null,
    effect: null,
    content: null,
  },
  imageNames: { before: null, after: null },
  page: {
    path: '',
    outcome: 'unchanged',
    hash: '',
    ownChangeCount: 0,
    changeCount: 0,
    note: '',
    rawPath: '',
    movedPaths: null,
    thumbnails: null,
  },
  group: {
    id: '',
    title: '',
    severity: 'read',
    changeIndexes: [],
    prose: null,
    location: '',
    notInProse: null,
    croppedChange: null,
    swatches: null,
  },
  pagerEntry: { path: '', result: 'changed', hash: '', ownChangeCount: 0, hasHtmlViews: false },
};

declare const rowKind: unique symbol;

/** A row as an array. The type is opaque, so only `packRow` and the script's `unpackRow` rely on the columns' order. */
export interface PackedRow<Kind extends keyof RowTypes> {
  readonly [rowKind]: Kind;
}

export function packRow<Kind extends keyof RowTypes>(kind: Kind, row: RowTypes[Kind]): PackedRow<Kind> {
  const defaults = ROW_COLUMNS[kind];
  const columns = Object.keys(defaults) as (keyof RowTypes[Kind])[];
  const used = columns.slice(0, columns.findLastIndex((column) => row[column] !== defaults[column]) + 1);
  return used.map((column) => row[column]) as unknown as PackedRow<Kind>;
}

export interface OverviewData {
  pages: PackedRow<'page'>[];
  changes: [card: PackedRow<'card'>, pageIndexes: number[]][];
  groups: PackedRow<'group'>[];
  /** By the after side's screenshot, the index of the page that a crop shows. */
  croppedPages: Record<string, number>;
  severityNames: Record<Severity, string>;
  /** Each side's live URL; true if the side has only stored pages to link to, and false if it is to have no links. */
  links: Pair<string | boolean>;
  /** Under `serve`, link to the stored page: the live page is not the one that was compared, or there is none. */
  prefersStoredPage: Pair<boolean>;
  /** The folder of the diff files, relative to the overview. */
  diffs: string;
}

/** The content of each JSON script element in a report, by the element's id or class. */
export interface EmbeddedJson {
  data: OverviewData;
  /** `data:` URLs by file name, in a report in one file. */
  pictures: Record<string, string>;
  cards: PackedRow<'card'>[];
  shots: SliderScreenshots[];
}

/** What a card's badges say. A field is left out where it has its usual value: one page, once, not accepted. */
export interface CardStatus {
  pageCount?: number;
  occurrences?: number;
  isAccepted?: boolean;
  isSiteWide?: boolean;
  /** For a change that is accepted elsewhere: the indexes of the pages that still fail for it. */
  openPages?: number[];
  reason?: string;
}

/** All that depends on which changes are accepted. The server sends it again after each decision. */
export interface ReviewState {
  startedAt: string;
  passed: boolean;
  headline: string;
  subline: string;
  counts: Record<PageResult, number>;
  groupsLeft: number;
  groupCount: number;
  /** Indexes into the overview's pages. */
  acceptedPages: number[];
  pages: PackedRow<'pagerEntry'>[];
  /** By change id. A change with no badges is left out. */
  changes: Partial<Record<string, CardStatus>>;
  /** The groups that a page's screenshots can mark, in the order of review, with the keys of their crops. */
  markedGroups: { id: string; title: string; keys: string[] }[];
  /** Such as `sitediff {words} -C shop`. */
  command: string;
}

/** The body of `POST /api/decisions`. */
export interface DecisionRequest {
  id: string;
  undo: boolean;
  reason?: string;
  /** The start of the run that the open report shows. */
  startedAt: string;
}

/** What each route under `/api/` returns. */
export interface ApiResponses {
  /** Null if the state in the report on disk is still right. */
  state: ReviewState | null;
  decisions: ReviewState;
  /** Only the status counts: 409 if there has been a newer run. */
  runs: null;
  rules: RuleAdvice;
}
