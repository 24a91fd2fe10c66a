import type { GroupDraft } from '../../../groups/group-types-and-ranks.js';
import { groupDamage } from '../damage/group-damage-with-causes.js';
import { rankByVisibility } from './rank-by-visibility.js';

/** Adjusts the groups to what the drawn pages show. */
export function rerankGroups(drafts: GroupDraft[]): void {
  rankByVisibility(drafts);
  groupDamage(drafts);
}
