// Edits that a browser heeds but the normal form does not print: doctypes, markup errors and spaces between tags.

import type { Pair, SideName } from '../base/sides.js';
import { renderingMode } from '../html/check-markup-errors-with-parse5.js';
import type { Edit } from './change.js';
import { PAGE } from './change-subject-types-and-labels.js';
import type { NormalForm } from './sanitize-page-pair.js';

/** Writes an omitted detail, such as a doctype, into one side's normal form, so that the diff can show the detail. */
export interface NormalFormPatch {
  side: SideName;
  start: number;
  end: number;
  text: string;
}

export interface UnprintedEdit extends Edit {
  patches: NormalFormPatch[];
}

export function createInsertion(side: SideName, normalForm: string, at: number, text: string): NormalFormPatch {
  let start = at;
  if (normalForm[at - 1] === '\n') while (normalForm[start] === ' ') start++;
  return { side, start, end: start, text };
}

export function applyPatches(normalForm: string, side: SideName, edits: UnprintedEdit[]): string {
  const patches = edits.flatMap((edit) => edit.patches.filter((patch) => patch.side === side));
  let shown = '';
  let copied = 0;
  for (const { start, end, text } of patches.sort((a, b) => a.start - b.start || a.end - b.end)) {
    shown += normalForm.slice(copied, start) + text;
    copied = Math.max(copied, end);
  }
  return shown + normalForm.slice(copied);
}

/** Visible text has no place for tags, so each edit gets a line at the end. */
export function appendMarkupNotes(text: string, side: SideName, edits: UnprintedEdit[]): string {
  return text + edits.map((edit) => (edit[side] === null ? '' : `[markup: ${edit[side]}]\n`)).join('');
}

export function findDoctypeEdits({ before, after }: Pair<NormalForm>): UnprintedEdit[] {
  if (before.doctype === after.doctype) return [];
  const [old, now] = [renderingMode(before.doctype), renderingMode(after.doctype)];
  if (old === now) return [];
  const createPatches = (side: SideName, doctype?: string): NormalFormPatch[] =>
    doctype ? [createInsertion(side, '', 0, `${doctype}\n`)] : [];
  return [
    {
      kind: 'doctype',
      subject: PAGE,
      summary: `The doctype changes the rendering from ${old} to ${now} mode`,
      before: before.doctype ?? null,
      after: after.doctype ?? null,
      patches: [...createPatches('before', before.doctype), ...createPatches('after', after.doctype)],
    },
  ];
}
