// Edits that a browser sees and that the normal form does not print.

import type { Pair, SideName } from '../base/sides.js';
import { renderingMode } from '../html/browser-reading.js';
import type { Edit } from './change.js';
import type { Form } from './forms.js';
import { PAGE } from './subject.js';

/** Writes into one side's normal form what it leaves out, so that the diff can show it. */
export interface Patch {
  side: SideName;
  start: number;
  end: number;
  text: string;
}

export interface UnprintedEdit extends Edit {
  patches: Patch[];
}

export function insertion(side: SideName, form: string, at: number, text: string): Patch {
  let start = at;
  if (form[at - 1] === '\n') while (form[start] === ' ') start++;
  return { side, start, end: start, text };
}

export function patched(form: string, side: SideName, edits: UnprintedEdit[]): string {
  const patches = edits.flatMap((edit) => edit.patches.filter((patch) => patch.side === side));
  let shown = '';
  let copied = 0;
  for (const { start, end, text } of patches.sort((a, b) => a.start - b.start || a.end - b.end)) {
    shown += form.slice(copied, start) + text;
    copied = Math.max(copied, end);
  }
  return shown + form.slice(copied);
}

/** Visible text has no place for tags, so each edit gets a line at the end. */
export function withNotes(text: string, side: SideName, edits: UnprintedEdit[]): string {
  return text + edits.map((edit) => (edit[side] === null ? '' : `[markup: ${edit[side]}]\n`)).join('');
}

export function doctypeEdits({ before, after }: Pair<Form>): UnprintedEdit[] {
  if (before.doctype === after.doctype) return [];
  const [old, now] = [renderingMode(before.doctype), renderingMode(after.doctype)];
  if (old === now) return [];
  const patchOf = (side: SideName, doctype?: string): Patch[] =>
    doctype ? [insertion(side, '', 0, `${doctype}\n`)] : [];
  return [
    {
      kind: 'doctype',
      subject: PAGE,
      summary: `The doctype changes the rendering from ${old} to ${now} mode`,
      before: before.doctype ?? null,
      after: after.doctype ?? null,
      patches: [...patchOf('before', before.doctype), ...patchOf('after', after.doctype)],
    },
  ];
}
