import type { Comparison } from '../compare/compare-pages.js';
import type { Trust } from './evidence.js';
import type { LearnedFile } from './learned-file.js';
import { hasSteadyNoise, proposeRules } from './propose-rules.js';
import type { Instability, Samples } from './samples.js';

const CHECK_ROUNDS = 2;
const MOST_CHECKS = 4;
/** A rule can uncover more: once a list is sorted, the tokens in its items line up. */
const MOST_PASSES = 6;

export interface Lesson {
  samples: Samples;
  learned: LearnedFile;
  trust: Trust;
  /** The config's rules with those learned so far. */
  comparison(): Comparison;
}

/**
 * Learns rules and checks them on fresh fetches, until they hold. The first check takes in `others` too, and those of
 * them that have more to teach join the samples. Gives the pages that still differ from themselves.
 */
export async function learnUntilSteady(lesson: Lesson, others: string[]): Promise<Instability[]> {
  const { samples, learned, trust, comparison } = lesson;
  let unstable: Instability[] = [];
  for (let check = 1; check <= MOST_CHECKS; check++) {
    // What looks steady in a few fetches may be chance, so a rule is limited to some paths only after many.
    learnAnew(lesson, check >= MOST_CHECKS - 1);
    const newcomers = new Set(check === 1 ? others : []);
    samples.add([...newcomers]);
    await samples.fetchRounds(CHECK_ROUNDS, 'Checking');
    unstable = samples.unstable(comparison());

    const pages = samples.versions(comparison());
    const unsettled = new Set([
      ...unstable.map(({ path }) => path),
      ...pages.filter((page) => newcomers.has(page.path) && hasSteadyNoise(page, trust)).map(({ path }) => path),
    ]);
    samples.drop([...newcomers].filter((path) => !unsettled.has(path)));
    if (unsettled.size === 0) break;
    // Two fetches are too few to tell what is steady on the pages that have just joined.
    if (unstable.some(({ path }) => newcomers.has(path))) await samples.fetchRounds(CHECK_ROUNDS, 'Sampling');
  }
  const versions = samples.versions(comparison()).flatMap(({ before, after }) => [...before, ...after]);
  learned.keepMatched(new Set(versions.flatMap(({ matched }) => [...matched])));
  return unstable;
}

/** A rule is as narrow as its evidence, so more fetches call for new rules, not for patches to the old ones. */
function learnAnew({ samples, learned, trust, comparison }: Lesson, asLastResort: boolean): void {
  learned.added = [];
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const rules = proposeRules(samples.versions(comparison()), { trust, known: learned.added, asLastResort });
    if (rules.length === 0) break;
    learned.added.push(...rules);
  }
}
