// Where pages are drawn, one edit is found twice: in the markup or a file, and on the screen. The first stays the
// change, and takes over the pictures of the second.

import { clip, clipPair, oneLine } from '../base/text-helpers.js';
import { type Change, type ChangeLocation, type Edit, toChange, WHOLE_PAGE } from './change.js';
import { type Coverage, measureCoverage } from './drawn-edit-sources.js';
import type { PageChanges } from './merge-edits-into-changes.js';

interface DrawnEdit {
  id: string;
  edit: Edit;
  isExact: boolean;
}

interface Source {
  change: Change;
  locations: ChangeLocation[];
  merged: DrawnEdit[];
}

type ChangesAndLocations = Pick<PageChanges, 'changes' | 'spots'>;

/** Gives the page's changes with the drawn edits that they cover, and the remaining edits. */
export function mergeDrawnEdits(page: ChangesAndLocations, edits: Edit[]): ChangesAndLocations & { rest: Edit[] } {
  const sources = page.changes.map((change, at): Source => ({ change, locations: page.spots[at], merged: [] }));
  const sourceIds = new Map<string, string>();
  const unmerged = edits.filter((edit) => {
    if (!edit.expectedSource) return true;
    const { id } = toChange(edit);
    const found = findSource(id, edit, sources);
    if (!found) return true;
    found.source.merged.push({ id, edit, isExact: found.isExact });
    sourceIds.set(id, found.source.change.id);
    return false;
  });
  const rest = unmerged.map((edit) => {
    const causeId = sourceIds.get(edit.spot?.causeId ?? '');
    return causeId && edit.spot ? { ...edit, spot: { ...edit.spot, causeId } } : edit;
  });
  return { changes: sources.map(addPictures), spots: sources.map(addDrawnLocations), rest };
}

function findSource(id: string, edit: Edit, sources: Source[]): (Coverage & { source: Source }) | undefined {
  const { expectedSource: expected, spot } = edit;
  if (!expected) return undefined;
  const [nearest, next] = sources
    .flatMap((source) => {
      const coverage = measureCoverage(expected, spot, source.change, source.locations);
      const hasRoom = coverage && source.merged.filter((other) => other.id === id).length < coverage.times;
      return hasRoom ? [{ ...coverage, source }] : [];
    })
    .sort((a, b) => a.distance - b.distance);
  if (!nearest || expected.type !== 'restyled') return nearest;
  return nearest.distance !== next?.distance && isInPicture(id, edit, nearest.source) ? nearest : undefined;
}

/**
 * A change has one pair of pictures, of one element at one width. If the same new class does something else to another
 * element, or at another width, that stays a change with its own pictures.
 */
function isInPicture(id: string, { spot, subject }: Edit, { merged }: Source): boolean {
  const areEqual = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
  const isFurtherProperty = ({ edit }: DrawnEdit): boolean => !areEqual(edit.subject, subject);
  return (
    merged.length === 0 ||
    merged.some((other) => other.id === id) ||
    (merged[0].edit.spot?.detail === spot?.detail && merged.every(isFurtherProperty))
  );
}

/** An image file that changed is its own best picture. */
function addPictures({ change, merged }: Source): Change {
  const hasOwn = change.pictures?.before && change.pictures.after;
  const pictures = hasOwn ? undefined : merged.find(({ edit }) => edit.pictures)?.edit.pictures;
  return pictures ? { ...change, pictures } : change;
}

/**
 * What the change's values do not tell, such as the colour that a new class brings, becomes a further location. So an
 * entry in `accepted.yaml` holds only for the look that was seen, and one for the markup alone does not pass it.
 */
function addDrawnLocations({ locations, merged }: Source): ChangeLocation[] {
  if (merged.length === 0) return locations;
  const listFormerChanges = ({ id, edit: { spot } }: DrawnEdit): NonNullable<ChangeLocation['formerChanges']> =>
    spot?.formerChanges?.map(([formerId, location]) => [
      formerId,
      location ?? { ...WHOLE_PAGE, element: spot.formerElement ?? WHOLE_PAGE.element },
    ]) ?? [[id, spot ?? WHOLE_PAGE]];
  const ids = merged.flatMap((drawn) => [
    drawn.id,
    ...listFormerChanges(drawn).map(([id]) => id),
    ...(drawn.edit.spot?.formerId ? [drawn.edit.spot.formerId] : []),
  ]);
  const drawnLocations = merged
    .filter(({ isExact }) => !isExact)
    .map(
      (drawn): ChangeLocation => ({
        ...WHOLE_PAGE,
        element: 'as drawn',
        content: drawn.id.slice(0, 8),
        drawnAs: describeStyles(drawn.edit),
        formerChanges: listFormerChanges(drawn),
        ...(drawn.edit.spot?.formerId && { formerId: drawn.edit.spot.formerId }),
      }),
    );
  const [first, ...others] = locations;
  return [{ ...first, mergedIds: [...new Set(ids)] }, ...others, ...drawnLocations];
}

/** Such as `color #222 → #06c`. Empty for content, which the change's own values name. */
function describeStyles({ subject, before, after }: Edit): string {
  if (subject.type !== 'computed-style') return '';
  const [old, now] = clipPair(before ?? '', after ?? '', 200).map(oneLine);
  return clip(`${subject.properties.join(', ')} ${old} → ${now}`.trim(), 500);
}
