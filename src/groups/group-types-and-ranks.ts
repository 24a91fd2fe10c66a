import type { Pair } from '../base/sides.js';
import { clip, oneLine } from '../base/text-helpers.js';
import type { LocatedChange } from './change-with-locations.js';

/** How much a group matters, in the order of review. Reports call this `stake`. */
export type Severity = 'broken' | 'served' | 'read' | 'links' | 'unseen';

/** Each rank with its severity, the most severe first. In visible text, single edits come before site-wide ones. */
export const RANKS = {
  unindexed: 'broken',
  'served-badly': 'broken',
  'page-lost': 'broken',
  broken: 'broken',
  damage: 'broken',
  'damaging-lost-class': 'broken',
  served: 'served',
  amount: 'read',
  'content-gone': 'read',
  'lost-class': 'read',
  number: 'read',
  passage: 'read',
  visible: 'read',
  'page-added': 'read',
  substitution: 'read',
  numbering: 'read',
  redesign: 'read',
  'in-state': 'read',
  slight: 'read',
  'other-state': 'read',
  link: 'links',
  attribute: 'links',
  script: 'links',
  'redesign-markup': 'links',
  unseen: 'unseen',
} as const satisfies Record<string, Severity>;

export type Rank = keyof typeof RANKS;

/** Changes that a reviewer accepts or rejects together, as a grouper proposes them. */
export interface GroupDraft {
  title: string;
  rank: Rank;
  members: LocatedChange[];
  /** The key of the passage whose word diff shows the group. */
  passage?: string;
  /** The old and new colours that the group is about, as `#rrggbb` or `#rrggbbaa`. */
  swatches?: Pair<string>[];
  /** On how many drawn elements it shows. Among groups of one rank on as many pages, more come first. */
  elements?: number;
}

/** Groups the changes that it recognises. The remaining changes go on to the next grouper. */
export type Grouper = (changes: LocatedChange[]) => GroupDraft[];

export const quoteExcerpt = (text: string, length = 40): string =>
  `"${clip(oneLine(text).trim(), length).replace(/(?<=\p{L}) \p{L}{0,12}…$/u, '…')}"`;
