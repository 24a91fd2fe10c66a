// What to try next, judging by a run's changes.

import { ALL_ASPECTS, ASPECTS, inactiveAspectNames } from '../aspects/table.js';
import { listSome, plural } from '../base/text-helpers.js';
import { readsHtml } from '../compare/compare-pages.js';
import { looksLikeNoise } from '../noise/change-looks-like-noise.js';
import { buildCommandLine } from '../report/summary-phrases.js';
import type { Verdict } from '../review/verdict.js';
import type { BodyStore } from '../snapshot/body-store.js';

/** A sample is enough to notice noise, because noise recurs on many pages or in many changes. */
const MAX_CHANGES_SAMPLED = 1000;

export function suggestNextSteps({ run, changes, failures }: Verdict, directory: string, bodies: BodyStore): string[] {
  const inactiveAspects = inactiveAspectNames(run.comparison);
  if (failures === 0) {
    const notCompared = [
      ...(readsHtml(run.comparison) ? [] : ['the HTML']),
      ...inactiveAspects.map((name) => ASPECTS[name].covers),
    ];
    const names =
      inactiveAspects.length > 1
        ? `"--compare" takes ${inactiveAspects.join(', ')} or all`
        : `"--compare all" leaves out nothing`;
    return notCompared.length > 0 ? [`Not looked at: ${notCompared.join('; ')}. ${names}.`] : [];
  }
  const redesigned = run.pages.filter(({ spots }) => spots?.some(([first]) => first?.redesign));
  if (redesigned.length > 0)
    return [
      `${plural(redesigned.length, 'page has', 'pages have')} a new design. To see only which words changed, run "${buildCommandLine('diff --compare text', directory)}".`,
    ];
  const unaccepted = changes.slice(0, MAX_CHANGES_SAMPLED).filter(({ accepted }) => !accepted);
  const advice = ALL_ASPECTS.flatMap((aspect) => aspect.advise?.(unaccepted, run, bodies) ?? []);
  if (advice.length > 0) return advice;
  const noisyIds = unaccepted
    .filter((change) => looksLikeNoise(change) && !ALL_ASPECTS.some((aspect) => aspect.absorbs?.(change)))
    .map(({ id }) => id);
  if (noisyIds.length === 0) return [];
  const count = `${plural(noisyIds.length, 'change looks', 'changes look')} like a token or a time (${listSome(noisyIds, 2)})`;
  return [`${count}. If they vary by themselves, "${buildCommandLine('learn', directory)}" writes rules for them.`];
}
