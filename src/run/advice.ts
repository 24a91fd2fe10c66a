// What to try next, judging by a run's changes.

import { ALL_ASPECTS, ASPECTS, inactiveAspectNames } from '../aspects/table.js';
import { listSome, plural } from '../base/text.js';
import { readsHtml } from '../compare/compare-pages.js';
import { looksLikeNoise } from '../learn/noise-hint.js';
import { commandLine } from '../report/wording.js';
import type { Verdict } from '../review/verdict.js';
import type { Bodies } from '../snapshot/bodies.js';

/** Enough to notice noise, which is on many pages or in many changes. */
const MOST_CHANGES_JUDGED = 1000;

export function adviceOn({ run, changes, failures }: Verdict, directory: string, bodies: Bodies): string[] {
  const unasked = inactiveAspectNames(run.comparison);
  if (failures === 0) {
    const covered = [
      ...(readsHtml(run.comparison) ? [] : ['the HTML']),
      ...unasked.map((name) => ASPECTS[name].covers),
    ];
    const names =
      unasked.length > 1 ? `"--compare" takes ${unasked.join(', ')} or all` : `"--compare all" leaves out nothing`;
    return covered.length > 0 ? [`Not looked at: ${covered.join('; ')}. ${names}.`] : [];
  }
  const open = changes.slice(0, MOST_CHANGES_JUDGED).filter(({ accepted }) => !accepted);
  const advice = ALL_ASPECTS.flatMap((aspect) => aspect.advise?.(open, run, bodies) ?? []);
  if (advice.length > 0) return advice;
  const noisy = open
    .filter((change) => looksLikeNoise(change) && !ALL_ASPECTS.some((aspect) => aspect.absorbs?.(change)))
    .map(({ id }) => id);
  if (noisy.length === 0) return [];
  const count = `${plural(noisy.length, 'change looks', 'changes look')} like a token or a time (${listSome(noisy, 2)})`;
  return [`${count}. If they vary by themselves, "${commandLine('learn', directory)}" writes rules for them.`];
}
