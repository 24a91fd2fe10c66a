import { clipPair, listSome } from '../base/text-helpers.js';
import { type GroupDraft, RANKS } from './group-types-and-ranks.js';

const shortenStyles = (styles: string): string =>
  styles.includes('; ') ? clipPair(...(styles.split(' → ') as [string, string]), 70).join(' → ') : styles;

/** A group that a browser drew ranks as visible. Its title names the styles, which a class's name does not tell. */
export function noteWhatWasDrawn(draft: GroupDraft): void {
  if (!draft.members.some(({ isDrawn }) => isDrawn)) return;
  if (RANKS[draft.rank] === 'links' || RANKS[draft.rank] === 'unseen') draft.rank = 'visible';
  const reclassed = draft.members.filter(({ attribute }) => attribute === 'class');
  const styles = [...new Set(reclassed.flatMap(({ drawnStyles }) => [...drawnStyles]))];
  if (styles.length > 0) draft.title += ` (${listSome(styles.map(shortenStyles), 3)})`;
}
