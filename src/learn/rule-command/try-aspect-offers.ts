// Tries the rules that an aspect offers for one of its changes. Nothing is shown untried.

import type { RuleOffer } from '../../aspects/aspect.js';
import { createComparer } from '../../aspects/compare-all.js';
import { ALL_ASPECTS } from '../../aspects/table.js';
import { listSome, plural } from '../../base/text-helpers.js';
import type { Run } from '../../review/results-file.js';
import type { BodyStore } from '../../snapshot/body-store.js';
import { applyPastedRules, yamlString } from './apply-pasted-rules.js';
import { type AcceptableChange, explainNoRule, type RuleAdvice } from './describe-offered-rule.js';
import { loadContents, samplePages, wasCompared } from './load-stored-pages.js';
import { unlessTooSlow } from './try-rule-on-page.js';

const MAX_TRIAL_BYTES = 2e6;
/** Undefined if no aspect takes the change for its own. */
export function ruleFromAspects(run: Run, bodies: BodyStore, change: AcceptableChange): RuleAdvice | undefined {
  const [found] = ALL_ASPECTS.flatMap((aspect) => aspect.offerRules?.(change, run, yamlString) ?? []);
  if (!found) return undefined;
  for (const offer of found.offers) {
    const advice = tryOffer(offer, change, run, bodies);
    if (advice) return advice;
  }
  return explainNoRule(change, found.fallback);
}

/** Undefined if the change stays on a page, or another comes. */
function tryOffer(
  offer: RuleOffer,
  { id, acceptCommand }: AcceptableChange,
  run: Run,
  bodies: BodyStore,
): RuleAdvice | undefined {
  const compared = run.pages.filter(wasCompared);
  const sample = [true, false].flatMap((isOwn) =>
    samplePages(
      compared.filter(({ changes }) => changes.includes(id) === isOwn),
      bodies,
      MAX_TRIAL_BYTES,
    ),
  );
  const compare = createComparer(offer.comparison ?? applyPastedRules(run.comparison, offer.yaml), bodies);
  const hidden = new Set<string>();
  for (const page of sample) {
    const left = unlessTooSlow(() => compare(page.path, loadContents(page, bodies), {})?.changes ?? []);
    if (!left || left.some((change) => change.id === id || !page.changes.includes(change.id))) return undefined;
    const ids = new Set(left.map((change) => change.id));
    for (const other of page.changes) if (other !== id && !ids.has(other)) hidden.add(other);
  }
  const alsoHides = [...hidden];
  const isSampled = sample.length < compared.length;
  const summary = [
    ...offer.sentences,
    `Tried on ${isSampled ? 'a sample of ' : ''}${plural(sample.length, 'page')}: the change is gone, and no new change appears.`,
    alsoHides.length > 0
      ? `It also hides ${plural(alsoHides.length, 'other change')}: ${listSome(alsoHides, 5)}.`
      : 'It hides no other change there.',
    `A later edit in that place will pass unseen. If this was one edit, "${acceptCommand}" is safer.`,
  ];
  return { id, yaml: offer.yaml, summary, alsoHides, unchangedPlaces: 0, isSampled };
}
