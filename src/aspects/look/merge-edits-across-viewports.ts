import { groupBy } from '../../base/group-by.js';
import { type Edit, toChange } from '../../compare/change.js';
import { isDamage, mergeDamage } from './damage/merge-damage-across-viewports.js';

/** An edit that shows at several viewports is reported once, even if each styles it differently. */
export function mergeViewportEdits(editsByViewport: Edit[][]): Edit[] {
  return [
    ...mergeCauses(editsByViewport.map((edits) => edits.filter((edit) => !isDamage(edit)))),
    ...mergeDamage(editsByViewport.flat().filter(isDamage)),
  ];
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
  const identify = (edit: Edit): string => JSON.stringify([toChange(edit).id, edit.spot]);
  const longestById = new Map<string, Edit[]>();
  for (const edits of editsByViewport)
    for (const [id, sameEdits] of groupBy(edits.map(joinContexts), identify))
      if (sameEdits.length > (longestById.get(id)?.length ?? 0)) longestById.set(id, sameEdits);
  return [...longestById.values()].flat();
}
