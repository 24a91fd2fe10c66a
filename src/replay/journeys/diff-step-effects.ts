// Compares what a step does besides changing the page: whether it works, where it leads and what it would send.

import { bothSides, type Pair, type SideName } from '../../base/sides.js';
import { type Edit, WHOLE_PAGE } from '../../compare/change.js';
import type { Comparison } from '../../compare/compare-pages.js';
import { createPathMapper } from '../../compare/map-old-paths-to-new.js';
import { buildNormalForm } from '../../compare/sanitize-page-pair.js';
import { scanTags } from '../../html/parse.js';
import type { Rules } from '../../sanitize/rule-types.js';
import { selectRulesForPath } from '../../sanitize/rules-for-path.js';
import { type Body, decodePage } from '../../site/decode-body.js';
import { describeStep, type HeldRequest, type Journey, type StepRecord } from './journey-types.js';

export interface StepPair {
  journey: Journey;
  /** From 0. */
  index: number;
  /** Selects the rules. */
  path: string;
  records: Pair<StepRecord>;
  pages: Pair<Body>;
}

export const nameStep = ({ steps }: Journey, index: number): string =>
  `step ${index + 1} (${describeStep(steps[index])})`;

function createEdit(
  { journey, index }: StepPair,
  summary: string,
  values: Pair<string | null>,
  isBroken: boolean,
): Edit {
  const step = nameStep(journey, index);
  return {
    kind: 'control',
    subject: { type: 'journey-step', journey: journey.name, step, isBroken },
    context: JSON.stringify([journey.name, step]),
    summary,
    ...values,
    spot: WHOLE_PAGE,
  };
}

/** For a step that fails on one side only. `screenshots` are hashes. */
export function createFailureEdit(step: StepPair, screenshots: Pair<string | undefined>): Edit {
  const { before, after } = step.records;
  const values = { before: before.problem ?? null, after: after.problem ?? null };
  const edit = createEdit(step, after.problem ? 'The step fails' : 'The step failed before', values, !!after.problem);
  const pictures = bothSides((side) => (screenshots[side] ? `${screenshots[side]}.png` : null));
  return pictures.before || pictures.after ? { ...edit, pictures } : edit;
}

function listHiddenValues(html: string): string[] {
  const values: string[] = [];
  scanTags(html, ['input'], (_, { type, value }) => {
    if (type?.toLowerCase() === 'hidden' && value) values.push(value);
  });
  return values;
}

/** The values of hidden fields that the rules take out of the page, such as a form's build id. */
function findMaskedValues(page: Body, rules: Rules): Set<string> {
  const written = listHiddenValues(decodePage(page));
  if (written.length === 0) return new Set();
  const wholePage = { ...rules, selector: [], regions: [] };
  const kept = new Set(listHiddenValues(buildNormalForm(page, wholePage, 'html', {}).text));
  return new Set(written.filter((value) => !kept.has(value)));
}

/** The order of requests, and of fields with different names, is of no account to a server. */
function formatRequests(held: HeldRequest[], masked: Set<string>): string {
  const requests = held.map(({ method, target, fields }) => {
    const sorted = fields.toSorted(([a], [b]) => Number(a > b) - Number(a < b));
    const lines = sorted.map(([name, value]) => `${name && `${name}=`}${masked.has(value) ? '…' : value}`);
    return [`${method} ${target}`, ...lines].join('\n');
  });
  return requests.sort().join('\n\n');
}

export function diffStepEffects(step: StepPair, comparison: Comparison): Edit[] {
  const { path, records, pages } = step;
  const rules = bothSides((side) => selectRulesForPath(comparison.rules[side], path));
  const applyRules = (side: SideName, text: string): string =>
    text &&
    buildNormalForm({ body: Buffer.from(text), type: 'text/plain; charset=utf-8' }, rules[side], 'text', {}).text;
  const edits: Edit[] = [];

  const moves = bothSides((side) => records[side].from !== records[side].to);
  const places = bothSides((side) => (moves[side] ? applyRules(side, records[side].to) : null));
  const expected = createPathMapper(comparison)(records.before.to);
  const isMapped = moves.before && moves.after && expected === records.after.to;
  if (places.before !== places.after && !isMapped) {
    const summary = moves.after ? 'The step leads elsewhere' : 'The step no longer leads to the page';
    edits.push(createEdit(step, summary, places, !moves.after));
  }

  const sent = bothSides((side) => {
    const { held } = records[side];
    return held.length > 0 ? applyRules(side, formatRequests(held, findMaskedValues(pages[side], rules[side]))) : null;
  });
  if (sent.before !== sent.after) {
    const summary = !sent.after ? 'no longer sends' : sent.before ? 'sends something else' : 'newly sends';
    edits.push(createEdit(step, `The step ${summary}`, sent, sent.before !== null));
  }

  const said = bothSides((side) => applyRules(side, records[side].dialogs?.join('\n') ?? '') || null);
  if (said.before !== said.after)
    edits.push(
      createEdit(step, said.after ? 'The step shows another dialog' : 'The step no longer shows a dialog', said, false),
    );
  return edits;
}
