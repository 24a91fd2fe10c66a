import type { LocatedChange } from '../../../groups/change-with-locations.js';
import { getPropertyFamily } from '../find-edited-css-rules.js';

/** Maps a visual change to the edit of a stylesheet that is behind it. */
export function matchStylesheetEdits(members: LocatedChange[]): Map<LocatedChange, LocatedChange> {
  const edits = members.filter(({ change }) => change.kind === 'style');
  return new Map(
    members.flatMap((look) => {
      const { kind, subject: drawn } = look.change;
      if (kind !== 'look' || drawn.type !== 'css-rule') return [];
      const source = edits.find(
        ({ change: { subject } }) =>
          subject.type === 'css-rule' &&
          subject.selector === drawn.selector &&
          (!subject.property || getPropertyFamily(subject.property) === getPropertyFamily(drawn.property ?? '')),
      );
      return source ? [[look, source]] : [];
    }),
  );
}
