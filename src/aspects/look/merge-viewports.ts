import { groupBy } from '../../base/group-by.js';
import { type Edit, toChange } from '../../compare/change.js';

/** The widths show one edit, and not two, even if they style it otherwise. */
export function acrossWidths(widths: Edit[][]): Edit[] {
  const wording = ({ subject, summary, before, after, identity }: Edit): string =>
    JSON.stringify([subject, summary, before, after, identity]);
  const contextsOf = (edits: Edit[]): (string | undefined)[] => [...new Set(edits.map(({ context }) => context))];
  const byWording = widths.map(
    (edits) => new Map(Array.from(groupBy(edits, wording), ([words, own]) => [words, contextsOf(own)])),
  );
  const joined = (edit: Edit): Edit => {
    const contexts = byWording.map((known) => known.get(wording(edit)) ?? []);
    const distinct = [...new Set(contexts.flat())];
    const isOneEdit = distinct.length > 1 && contexts.every(({ length }) => length <= 1);
    return isOneEdit ? { ...edit, context: distinct.sort().join(' | ') } : edit;
  };
  const most = new Map<string, Edit[]>();
  for (const edits of widths)
    for (const [id, own] of groupBy(edits.map(joined), (edit) => toChange(edit).id))
      if (own.length > (most.get(id)?.length ?? 0)) most.set(id, own);
  return [...most.values()].flat();
}
