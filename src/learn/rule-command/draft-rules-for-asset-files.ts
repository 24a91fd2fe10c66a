// Drafts rules that mask the values in which two versions of a loaded file differ.

import type { RuleOffer } from '../../aspects/aspect.js';
import { groupBy } from '../../base/group-by.js';
import type { Pair } from '../../base/sides.js';
import { plural } from '../../base/text-helpers.js';
import type { Change } from '../../compare/change.js';
import { compilePattern } from '../../sanitize/match-and-substitute-patterns.js';
import { anyOf, escapeChangedText, hasOnlySecrets, matchNameStart } from '../writing/escape-text-for-regex.js';
import { createBareValueTest, formatMask } from '../writing/quote-masks-in-json.js';
import { isProgram, matchAnyValue, takeNearestWords } from './build-masking-patterns.js';
import { type ChangedValue, findChangedValuesInCode } from './find-changed-values.js';
import { LINE } from './surrounding-markup-patterns.js';

const MAX_VALUES = 200;
const MAX_SINGLE_OFFERS = 4;
const WORD_COUNTS = [1, 2, 3, 6];

interface ValueMask {
  /** A pattern for the code before the value, and one for the value and what follows. */
  lead: string;
  rest: string;
  mask: string;
}

/** The narrowest first: each value that could be the change, then all of those. */
export function draftFileMasks(change: Change, texts: Pair<string>, path: string): RuleOffer[] {
  const all = findChangedValuesInCode(texts.before, texts.after);
  const own = pickOwnValues(change, all);
  if (own.length === 0 || own.length > MAX_VALUES || own.some(isProgram)) return [];
  const isBare = createBareValueTest(texts.before);
  const masks = own.flatMap((value) => draftValueMask(value, all, texts.before, isBare(value.start)) ?? []);
  const singles = masks.length > 1 && masks.length <= MAX_SINGLE_OFFERS ? masks.map((mask) => [mask]) : [];
  return [...singles, ...(masks.length === own.length ? [masks] : [])].map((some) => toOffer(some, path));
}

/** A change that sums up many edits, or shows only a part, stands for all the values. */
function pickOwnValues({ kind, before, after, summary, isCut }: Change, all: ChangedValue[]): ChangedValue[] {
  if (summary || isCut || kind === 'file' || kind === 'image') return all;
  if (before === null || after === null) return [];
  const shown = findChangedValuesInCode(before, after);
  return all.filter(({ values }) =>
    shown.some((one) => values.every((value, side) => value !== '' && one.values[side].includes(value))),
  );
}

/** Takes words from before the value until they identify it, or until more words would not help. */
function draftValueMask(
  value: ChangedValue,
  all: ChangedValue[],
  text: string,
  isBare: boolean,
): ValueMask | undefined {
  const index = all.indexOf(value);
  const room = text.slice(all[index - 1]?.end ?? 0, value.start);
  const [next = ''] = /^\w+|^./su.exec(text.slice(value.end, all[index + 1]?.start)) ?? [];
  const rest = `${matchAnyValue(value, LINE)}(?=${next ? escapeChangedText(next) : String.raw`\W|\z`})`;
  const drafts = WORD_COUNTS.flatMap((count) => {
    const left = takeNearestWords(room, count, 'last');
    const start = value.start - left.length;
    if (start > 0 && (left.trim() === '' || hasOnlySecrets([left]))) return [];
    const boundary = start === 0 ? String.raw`\A` : /[\w-]/.test(text[start - 1]) ? '' : matchNameStart(left);
    const lead = boundary + escapeChangedText(left);
    return [{ lead, matches: [...text.matchAll(compilePattern({ source: lead + rest, flags: '' }))].length }];
  });
  const [best] = drafts.filter(({ matches }) => matches > 0).sort((a, b) => a.matches - b.matches);
  return best && { lead: best.lead, rest, mask: formatMask(value.kind, isBare) };
}

function toOffer(masks: ValueMask[], path: string): RuleOffer {
  const rules = Array.from(groupBy(masks, ({ rest, mask }) => rest + mask).values(), (alike) => ({
    path,
    pattern: `(${anyOf(alike.map(({ lead }) => lead))})${alike[0].rest}`,
    substitute: `\\1${alike[0].mask}`,
  }));
  return {
    config: { sanitization: rules },
    sentences: [
      'Paste this into sitediff.yaml. If the file has "sanitization" already, add the items to the end of that list.',
      `It masks ${plural(masks.length, 'value')} after the same code in the files that its "path" matches. The rest of them still counts.`,
    ],
  };
}
