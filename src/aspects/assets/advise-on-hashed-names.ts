// What to suggest when a rebuild has given files and classes new generated names.

import type { Change } from '../../compare/change.js';
import { isAttribute } from '../../compare/change-subject-types-and-labels.js';
import { readsHtml } from '../../compare/compare-pages.js';
import type { Run } from '../../review/results-file.js';
import { allRules } from '../../sanitize/rule-types.js';
import { asBuffer } from '../../site/decode-body.js';
import { isFailure } from '../../site/page-and-failure-types.js';
import type { ContentStore } from '../../snapshot/save-and-load-aspect-records.js';
import { swapsHashes } from './compare-page-with-assets.js';

/** For each preset, what gives its framework away in a page. */
const FRAMEWORK_MARKERS: Record<string, string> = {
  nextjs: '/_next/static/',
  nuxt: '__NUXT_DATA__',
  sveltekit: '__sveltekit_',
};

export const renamesFile = (change: Change): boolean =>
  isAttribute(
    change.subject,
    ['href', 'src', 'srcset', 'poster'],
    ['link', 'script', 'img', 'source', 'video', 'use'],
  ) && swapsHashes(change);

export function adviseOnRebuild(open: Change[], run: Run, store: ContentStore): string | undefined {
  const { comparison } = run;
  const preset = open.some(swapsHashes) ? detectPreset(run, store) : undefined;
  if (!comparison.also?.includes('assets') && readsHtml(comparison) && (preset || open.some(renamesFile)))
    return 'Some changes are only new hashes in names. "--compare assets" pairs the files, and shows what changed in them.';
  return preset && `What a rebuild leaves over may be ruled out with "--preset ${preset}".`;
}

function detectPreset({ pages, comparison }: Run, store: ContentStore): string | undefined {
  const changed = pages.find(({ outcome, isHtml }) => outcome === 'changed' && isHtml);
  const page = changed && store.load(changed.after);
  if (!page || isFailure(page)) return undefined;
  const isUsed = (preset: string): boolean =>
    allRules(comparison.rules.after).some(({ place, origin }) => origin === 'built-in' && place.includes(preset));
  return Object.keys(FRAMEWORK_MARKERS).find(
    (preset) => asBuffer(page.body).includes(FRAMEWORK_MARKERS[preset]) && !isUsed(preset),
  );
}
