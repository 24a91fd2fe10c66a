import { findKeyValueInCode, namesAmount } from '../../../compare/amounts-and-addresses.js';
import { type Edit, toChange, WHOLE_PAGE } from '../../../compare/change.js';
import { collapseEdits } from './collapse-excess-edits.js';

const MAX_LISTED = 20;

/** In a rewritten script, unrelated code is paired by chance. So only an edit of nothing but values counts. */
function findKeyValue({ subject, before, after, swapped }: Edit): string | undefined {
  if (!swapped || before === null || after === null) return undefined;
  const key = subject.type === 'json-value' ? subject.path.replace(/^.*\./, '') : '';
  return namesAmount(key) ? 'amount' : findKeyValueInCode(before, after);
}

/**
 * Collapses too many edits into one, and lists beside it those of an amount or an address. An entry for the collapsed
 * edit passes them too, as its id covers them.
 */
export function collapseAroundKeyValues(edits: Edit[], maxEdits: number, subject: string): Edit[] {
  const collapsed = collapseEdits(edits, maxEdits, subject);
  if (collapsed === edits) return edits;
  const { id: formerId } = toChange(collapsed[0]);
  const listed = ['amount', 'address'].flatMap((kind) =>
    edits.filter((edit) => findKeyValue(edit) === kind).slice(0, MAX_LISTED),
  );
  return [...collapsed, ...listed.map((edit) => ({ ...edit, spot: { ...(edit.spot ?? WHOLE_PAGE), formerId } }))];
}
