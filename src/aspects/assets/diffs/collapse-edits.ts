import { contentHash } from '../../../base/hash.js';
import { plural } from '../../../base/text.js';
import type { Edit } from '../../../compare/change.js';
import { PAGE } from '../../../compare/subject.js';

/** Past `most`, nobody reads them one by one. Then they are one, which shows the first and has an id for them all. */
export function asOneIfMany(edits: Edit[], most: number, subject: string): Edit[] {
  if (edits.length <= most) return edits;
  const [{ kind, before, after }] = edits;
  const context = contentHash(JSON.stringify(edits.map((edit) => [idPath(edit), edit.before, edit.after])));
  const summary = `${subject} changed in ${plural(edits.length, 'place')}, the first of them`;
  return [{ kind, subject: PAGE, context, before, after, summary, traits: ['rewritten'] }];
}

/** Part of the id. A CSS edit's context is its rule and property; a script's edit has no path. */
function idPath({ kind, subject, context }: Edit): string | undefined {
  return subject.type === 'json-value' ? subject.path : kind === 'style' ? context : '';
}
