import { contentHash } from '../../../base/hash.js';
import { plural } from '../../../base/text-helpers.js';
import type { Edit } from '../../../compare/change.js';
import { PAGE } from '../../../compare/change-subject-types-and-labels.js';

/** Nobody reads more than `maxEdits` edits. More become one edit that shows the first, with an id covering all. */
export function collapseEdits(edits: Edit[], maxEdits: number, subject: string): Edit[] {
  if (edits.length <= maxEdits) return edits;
  const [{ kind, before, after }] = edits;
  const context = contentHash(JSON.stringify(edits.map((edit) => [idPath(edit), edit.before, edit.after])));
  const summary = `${subject} changed in ${plural(edits.length, 'place')}, the first of them`;
  return [{ kind, subject: PAGE, context, before, after, summary, traits: ['rewritten'] }];
}

/** Part of the id. A CSS edit's context is its rule and property; a script's edit has no path. */
function idPath({ kind, subject, context }: Edit): string | undefined {
  return subject.type === 'json-value' ? subject.path : kind === 'style' ? context : '';
}
