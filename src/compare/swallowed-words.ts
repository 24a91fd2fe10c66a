// A rule hides the flaws of what it leaves out. But a `<script/>` in the head can swallow the part that is compared.

import { otherSide, SIDES, type SideName } from '../base/sides.js';
import { clip } from '../base/text.js';
import { wordsOfPage } from '../html/browser-reading.js';
import type { Flaw } from '../html/marks.js';
import { parse } from '../html/parse.js';
import { visibleLines } from '../html/visible-text.js';
import type { OutlinedPair } from './outlined-pair.js';
import { insertion, type UnprintedEdit } from './unprinted.js';

export function swallowedWordEdits({ forms }: OutlinedPair): UnprintedEdit[] {
  if (SIDES.every((side) => forms[side].swallowers.length === 0)) return [];
  const leftOut = (side: SideName): Flaw[] => {
    const compared = new Set(forms[side].marks.map(({ what }) => what));
    return forms[side].swallowers.filter((flaw) => !compared.has(flaw));
  };
  const tagsOf = (flaws: Flaw[]): string =>
    flaws.map(({ kind, name }) => (kind === 'unclosed' ? `<${name}>` : `<${name}/>`)).join('');
  if (tagsOf(leftOut('before')) === tagsOf(leftOut('after'))) return [];

  const firstLostLine = (side: SideName): string | undefined => {
    const { source, text } = forms[side];
    const flaws = leftOut(side);
    if (flaws.length === 0) return undefined;
    const [shown, meant] = [wordsOfPage(source, []), wordsOfPage(source, flaws)];
    // Indentation puts spaces between words that have none, and a rule may have rewritten the end of a line.
    const startOf = (line: string): string => line.replaceAll(' ', '').slice(0, 20);
    const countIn = (words: string, line: string): number => words.split(startOf(line)).length;
    return shown === meant
      ? undefined
      : visibleLines(parse(text, 'xml')).find((line) => countIn(shown, line) < countIn(meant, line));
  };
  const lost = { before: firstLostLine('before'), after: firstLostLine('after') };
  return SIDES.filter((side) => lost[side] !== undefined && lost[side] !== lost[otherSide(side)]).map((side) => {
    const tags = clip(tagsOf(leftOut(side)), 200);
    return {
      kind: 'syntax',
      subject: { type: 'unselected-part' },
      summary:
        side === 'after' ? 'A tag that is left open hides compared text' : 'An open tag no longer hides compared text',
      before: side === 'before' ? tags : null,
      after: side === 'after' ? tags : null,
      patches: [insertion(side, '', 0, `${tags}\n`)],
    };
  });
}
