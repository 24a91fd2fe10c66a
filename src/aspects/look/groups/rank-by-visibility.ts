import type { LocatedChange } from '../../../groups/change-with-locations.js';
import type { GroupDraft } from '../../../groups/group-types-and-ranks.js';
import { groupUndrawnStyleEdits } from '../../assets/styles/group-style-edits.js';

/** The pictures of a changed image or file are the files themselves. All others come from the browser. */
const isDrawn = ({ change: { kind, pictures } }: LocatedChange): boolean =>
  kind === 'look' || (!!pictures && !/^(?:image|asset|file)$/.test(kind));

const holdsUndrawnStyleEdits = ({ rank, members }: GroupDraft): boolean =>
  rank === 'visible' && members.every((member) => member.change.kind === 'style' && !isDrawn(member));

/** Once pages are drawn, it is known which edits of styles and images show on a page at rest. */
export function rankByVisibility(drafts: GroupDraft[]): void {
  const styleGroups = groupUndrawnStyleEdits(drafts.filter(holdsUndrawnStyleEdits).flatMap(({ members }) => members));
  const others = drafts.splice(0).filter((draft) => !holdsUndrawnStyleEdits(draft));
  for (const draft of [...others, ...styleGroups]) drafts.push(draft);

  const visiblyChangedPaths = new Set(
    drafts.flatMap(({ members }) => members.filter(isDrawn).flatMap(({ paths }) => paths)),
  );
  // An image in a closed menu is in no screenshot.
  const isUndrawnImage = ({ change, paths }: LocatedChange): boolean =>
    change.kind === 'image' && !paths.some((path) => visiblyChangedPaths.has(path));
  for (const draft of drafts) {
    if (draft.members.some(isDrawn)) {
      if (/^(?:link|attribute|script|unseen)$/.test(draft.rank)) draft.rank = 'visible';
    } else if (draft.rank === 'visible' && draft.members.every(isUndrawnImage)) {
      draft.rank = 'other-state';
    }
  }
}
