import { clip, oneLine } from '../base/text.js';
import type { Member } from './member.js';

/** How much a group matters, in the order of review. Reports call this `stake`. */
export type Stake = 'broken' | 'served' | 'read' | 'links' | 'unseen';

/** Each rank with its severity, the most severe first. In visible text, single edits come before site-wide ones. */
export const RANKS = {
  unindexed: 'broken',
  'served-badly': 'broken',
  'page-lost': 'broken',
  broken: 'broken',
  served: 'served',
  number: 'read',
  passage: 'read',
  visible: 'read',
  'page-added': 'read',
  substitution: 'read',
  numbering: 'read',
  link: 'links',
  attribute: 'links',
  script: 'links',
  unseen: 'unseen',
} as const satisfies Record<string, Stake>;

export type Rank = keyof typeof RANKS;

/** Changes that a reviewer accepts or rejects together, as a grouper proposes them. */
export interface Draft {
  title: string;
  rank: Rank;
  members: Member[];
  /** The key of the passage whose word diff shows the group. */
  passage?: string;
}

/** Groups the changes that it recognises. The remaining changes go on to the next grouper. */
export type Grouper = (changes: Member[]) => Draft[];

export const quoted = (text: string, length = 40): string =>
  `"${clip(oneLine(text).trim(), length).replace(/(?<=\p{L}) \p{L}{0,12}…$/u, '…')}"`;
