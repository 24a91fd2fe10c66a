import { groupBy } from '../../base/group-by.js';
import { type ChangeLocation, type Edit, toChange } from '../../compare/change.js';
import { withoutStateRepeats } from './states/name-state-of-causes.js';

/** An edit that shows at several viewports is reported once, even if each styles it differently. */
export function mergeViewportEdits(all: Edit[][]): Edit[] {
  const editsByViewport = withoutStateRepeats(all);
  const isPageWide = ({ kind, identity, spot }: Edit): boolean => kind === 'look' && !!identity && !!spot;
  const merged = [
    ...mergeCauses(editsByViewport.map((edits) => edits.filter((edit) => !isPageWide(edit)))),
    ...Array.from(
      groupBy(editsByViewport.flat().filter(isPageWide), ({ identity }) => identity).values(),
      mergeLocations,
    ),
  ];
  const order = editsByViewport.flat().map(({ subject }) => subject);
  const positions = new Map(order.map((subject, position): [object, number] => [subject, position]).reverse());
  return merged.sort((a, b) => (positions.get(a.subject) ?? 0) - (positions.get(b.subject) ?? 0));
}

/** A rule's effect or a damage has one location on a page, whatever elements it shows on at each viewport. */
function mergeLocations(alike: Edit[]): Edit {
  const spots = alike.map(({ spot }) => spot as ChangeLocation);
  const formerChanges = new Map(
    spots.flatMap((spot) => spot.formerChanges ?? []).map((former) => [JSON.stringify(former), former]),
  );
  const spot: ChangeLocation = {
    ...Object.assign({}, ...spots.toReversed()),
    ...(spots[0].elements && { elements: Math.max(...spots.map(({ elements = 0 }) => elements)) }),
    ...(formerChanges.size > 0 && { formerChanges: [...formerChanges.values()] }),
  };
  return { ...alike[0], spot, pictures: alike.findLast(({ pictures }) => pictures)?.pictures };
}

function mergeCauses(editsByViewport: Edit[][]): Edit[] {
  const wording = ({ subject, summary, before, after, identity }: Edit): string =>
    JSON.stringify([subject, summary, before, after, identity]);
  const contextsOf = (edits: Edit[]): (string | undefined)[] => [...new Set(edits.map(({ context }) => context))];
  const byWording = editsByViewport.map(
    (edits) => new Map(Array.from(groupBy(edits, wording), ([words, sameEdits]) => [words, contextsOf(sameEdits)])),
  );
  const joinContexts = (edit: Edit): Edit => {
    const contexts = byWording.map((known) => known.get(wording(edit)) ?? []);
    const distinct = [...new Set(contexts.flat())];
    const isOneEdit = distinct.length > 1 && contexts.every(({ length }) => length <= 1);
    return isOneEdit ? { ...edit, context: distinct.sort().join(' | ') } : edit;
  };
  // A place that only one viewport shows counts too.
  const identify = (edit: Edit): string =>
    JSON.stringify([toChange(edit).id, { ...edit.spot, formerChanges: undefined }]);
  const longestById = new Map<string, Edit[]>();
  for (const edits of editsByViewport)
    for (const [id, sameEdits] of groupBy(edits.map(joinContexts), identify))
      if (sameEdits.length > (longestById.get(id)?.length ?? 0)) longestById.set(id, sameEdits);
  return [...longestById.values()].flat();
}
