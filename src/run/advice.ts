// What to try next, judging by a run's changes.

import { swapsHashes } from '../aspects/assets/compare-assets.js';
import { ASPECTS, LISTED_ASPECTS } from '../aspects/table.js';
import { listSome, plural } from '../base/text.js';
import type { Change } from '../compare/change.js';
import { isAttribute } from '../compare/subject.js';
import { looksLikeNoise } from '../learn/noise-hint.js';
import { commandLine } from '../report/wording.js';
import type { Run } from '../review/run.js';
import type { Verdict } from '../review/verdict.js';
import { allRules } from '../sanitize/rules.js';
import { asBuffer } from '../site/decode.js';
import { isFailure } from '../site/page.js';
import type { Bodies } from '../snapshot/bodies.js';

/** Enough to notice noise, which is on many pages or in many changes. */
const MOST_CHANGES_JUDGED = 1000;

/** For each preset, what gives its framework away in a page. */
const FRAMEWORK_SIGNS: Record<string, string> = {
  nextjs: '/_next/static/',
  nuxt: '__NUXT_DATA__',
  sveltekit: '__sveltekit_',
};

const renamesFile = (change: Change): boolean =>
  isAttribute(
    change.subject,
    ['href', 'src', 'srcset', 'poster'],
    ['link', 'script', 'img', 'source', 'video', 'use'],
  ) && swapsHashes(change);

export function adviceOn({ run, changes, failures }: Verdict, directory: string, bodies: Bodies): string[] {
  const unasked = LISTED_ASPECTS.filter((name) => !run.comparison.also?.includes(name));
  if (failures === 0) {
    const covered = [
      ...(run.comparison.mode === 'look' ? ['the HTML'] : []),
      ...unasked.map((name) => ASPECTS[name].covers),
    ];
    const names =
      unasked.length > 1 ? `"--compare" takes ${unasked.join(', ')} or all` : `"--compare all" leaves out nothing`;
    return covered.length > 0 ? [`Not looked at: ${covered.join('; ')}. ${names}.`] : [];
  }
  const open = changes.slice(0, MOST_CHANGES_JUDGED).filter(({ accepted }) => !accepted);
  const preset = open.some(swapsHashes) ? presetFor(run, bodies) : undefined;
  if (unasked.includes('assets') && run.comparison.mode !== 'look' && (preset || open.some(renamesFile)))
    return [
      'Some changes are only new hashes in names. "--compare assets" pairs the files, and shows what changed in them.',
    ];
  if (preset) return [`What a rebuild leaves over may be ruled out with "--preset ${preset}".`];

  const noisy = open.filter((change) => looksLikeNoise(change) && !renamesFile(change)).map(({ id }) => id);
  if (noisy.length === 0) return [];
  const count = `${plural(noisy.length, 'change looks', 'changes look')} like a token or a time (${listSome(noisy, 2)})`;
  return [`${count}. If they vary by themselves, "${commandLine('learn', directory)}" writes rules for them.`];
}

function presetFor({ pages, comparison }: Run, bodies: Bodies): string | undefined {
  const changed = pages.find(({ outcome, isHtml }) => outcome === 'changed' && isHtml);
  const page = changed && bodies.load(changed.after);
  if (!page || isFailure(page)) return undefined;
  const isUsed = (preset: string): boolean =>
    allRules(comparison.rules.after).some(({ place, origin }) => origin === 'built-in' && place.includes(preset));
  return Object.keys(FRAMEWORK_SIGNS).find(
    (preset) => asBuffer(page.body).includes(FRAMEWORK_SIGNS[preset]) && !isUsed(preset),
  );
}
