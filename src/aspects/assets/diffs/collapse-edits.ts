import { contentHash } from '../../../base/hash.js';
import { plural } from '../../../base/text.js';
import type { Edit } from '../../../compare/change.js';

/** Past `most`, nobody reads them one by one. Then they are one, which shows the first and has an id for them all. */
export function asOneIfMany(edits: Edit[], most: number, subject: string): Edit[] {
  if (edits.length <= most) return edits;
  const [{ kind, before, after }] = edits;
  const context = contentHash(JSON.stringify(edits.map((edit) => [edit.where, edit.before, edit.after])));
  const summary = `${subject} changed in ${plural(edits.length, 'place')}, the first of them`;
  return [{ kind, where: '', context, before, after, summary, traits: ['rewritten'] }];
}
