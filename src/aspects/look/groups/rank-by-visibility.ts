import type { LocatedChange } from '../../../groups/change-with-locations.js';
import type { GroupDraft } from '../../../groups/group-types-and-ranks.js';

/** Once pages are drawn, it is known which edits of styles, images and tags show. */
export function rankByVisibility(drafts: GroupDraft[]): void {
  const isLook = ({ change }: LocatedChange): boolean => change.kind === 'look';
  const visiblyChangedPaths = new Set(
    drafts.flatMap(({ members }) => members.filter(isLook).flatMap(({ paths }) => paths)),
  );
  const showsNowhere = ({ change, attribute, paths }: LocatedChange): boolean =>
    change.kind === 'style' ||
    ((change.kind === 'image' || change.kind === 'element' || attribute === 'class' || attribute === 'style') &&
      !paths.some((path) => visiblyChangedPaths.has(path)));
  for (const draft of drafts) {
    if (draft.members.some(isLook)) {
      if (/^(?:link|attribute|script|unseen)$/.test(draft.rank)) draft.rank = 'visible';
    } else if (/^(?:visible|attribute)$/.test(draft.rank) && draft.members.every(showsNowhere)) {
      draft.rank = 'unseen';
    }
  }
}
