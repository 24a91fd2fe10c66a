import { clip, oneLine } from '../base/text.js';
import type { Member } from './member.js';

/** In the order of review. */
export type Stake = 'broken' | 'served' | 'read' | 'links' | 'unseen';

/** Each rank with its stake, the gravest first. Among what is read, single edits come before what is everywhere. */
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

/** Changes that are one decision. */
export interface Draft {
  title: string;
  rank: Rank;
  members: Member[];
  /** The key of the passage that shows it. */
  passage?: string;
}

/** Takes the members that it knows for one of its groups. The others go on to the next. */
export type Grouper = (members: Member[]) => Draft[];

export const quoted = (text: string, length = 40): string =>
  `"${clip(oneLine(text).trim(), length).replace(/(?<=\p{L}) \p{L}{0,12}…$/u, '…')}"`;
