// Markup errors outside the compared part are normally ignored. But a `<script/>` in the head, which a browser leaves
// open, can hide the compared text, and that is reported here.

import { otherSide, SIDES, type SideName } from '../base/sides.js';
import { clip } from '../base/text-helpers.js';
import { readTextAfterRepair } from '../html/check-markup-errors-with-parse5.js';
import type { MarkupError } from '../html/error-and-whitespace-marks.js';
import { parse } from '../html/parse.js';
import { visibleLines } from '../html/visible-text.js';
import { createInsertion, type UnprintedEdit } from './doctype-edits-and-diff-patches.js';
import type { NormalFormPair } from './lazy-before-and-after-trees.js';

export function findHiddenTextEdits({ forms }: NormalFormPair): UnprintedEdit[] {
  if (SIDES.every((side) => forms[side].contentHidingErrors.length === 0)) return [];
  const listUncomparedErrors = (side: SideName): MarkupError[] => {
    const compared = new Set(forms[side].marks.map(({ what }) => what));
    return forms[side].contentHidingErrors.filter((error) => !compared.has(error));
  };
  const formatTags = (errors: MarkupError[]): string =>
    errors.map(({ kind, name }) => (kind === 'unclosed' ? `<${name}>` : `<${name}/>`)).join('');
  if (formatTags(listUncomparedErrors('before')) === formatTags(listUncomparedErrors('after'))) return [];

  const findFirstHiddenLine = (side: SideName): string | undefined => {
    const { source, text } = forms[side];
    const errors = listUncomparedErrors(side);
    if (errors.length === 0) return undefined;
    const [shown, intended] = [readTextAfterRepair(source, []), readTextAfterRepair(source, errors)];
    // Indentation puts spaces between words that have none, and a rule may have rewritten the end of a line.
    const readLineStart = (line: string): string => line.replaceAll(' ', '').slice(0, 20);
    const countOccurrences = (words: string, line: string): number => words.split(readLineStart(line)).length;
    return shown === intended
      ? undefined
      : visibleLines(parse(text, 'xml')).find(
          (line) => countOccurrences(shown, line) < countOccurrences(intended, line),
        );
  };
  const lost = { before: findFirstHiddenLine('before'), after: findFirstHiddenLine('after') };
  return SIDES.filter((side) => lost[side] !== undefined && lost[side] !== lost[otherSide(side)]).map((side) => {
    const tags = clip(formatTags(listUncomparedErrors(side)), 200);
    return {
      kind: 'syntax',
      subject: { type: 'unselected-part' },
      summary:
        side === 'after' ? 'A tag that is left open hides compared text' : 'An open tag no longer hides compared text',
      before: side === 'before' ? tags : null,
      after: side === 'after' ? tags : null,
      patches: [createInsertion(side, '', 0, `${tags}\n`)],
    };
  });
}
