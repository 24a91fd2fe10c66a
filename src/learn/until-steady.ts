import type { Comparison } from '../compare/compare-pages.js';
import type { Trust } from './evidence.js';
import type { LearnedFile } from './learned-file.js';
import { hasSteadyNoise, type Proposal, proposeRules } from './propose-rules.js';
import { patchedInVain, variesOutside, withWanderingLinks } from './restless.js';
import type { Instability, Samples } from './samples.js';

const CHECK_ROUNDS = 2;
const MOST_CHECKS = 4;
/** A rule can uncover more: once a list is sorted, the tokens in its items line up. */
const MOST_PASSES = 6;
/** An element that has many rules and still varies after this many passes counts as volatile. */
const PASSES_TO_SETTLE = 2;

export interface Lesson {
  samples: Samples;
  learned: LearnedFile;
  trust: Trust;
  /** The config's rules with those learned so far. */
  comparison(): Comparison;
}

export interface Outcome {
  /** The pages that still differ from themselves. */
  unstable: Instability[];
  /** Selectors of the volatile elements, for which no rules hold. */
  restless: string[];
}

/**
 * Learns rules and checks them on fresh fetches, until they hold. The first check also fetches the paths in `others`,
 * and keeps as samples those that still show noise.
 */
export async function learnUntilSteady(lesson: Lesson, others: string[]): Promise<Outcome> {
  const { samples, learned, trust, comparison } = lesson;
  const restless: string[] = [];
  let unstable: Instability[] = [];
  for (let check = 1; check <= MOST_CHECKS; check++) {
    // A value may look stable in a few fetches by coincidence, so rules are limited to some paths only in the last
    // checks.
    const asLastResort = check >= MOST_CHECKS - 1;
    let holders = learnAnew(lesson, { asLastResort, restless });
    const wandering = check === 1 ? [] : withWanderingLinks(samples.versions(comparison()), trust);
    restless.push(...wandering.filter((holder) => !restless.includes(holder)));
    if (holders.some((holder) => restless.includes(holder))) holders = learnAnew(lesson, { asLastResort, restless });
    const newcomers = new Set(check === 1 ? others : []);
    samples.add([...newcomers]);
    await samples.fetchRounds(CHECK_ROUNDS, 'Checking');

    const failed = patchedInVain(holders, samples.versions(comparison()), trust);
    restless.push(...failed);
    if (failed.length > 0) learnAnew(lesson, { asLastResort, restless });
    unstable = samples.unstable(comparison());

    const pages = samples.versions(comparison());
    const differing = new Set(unstable.map(({ path }) => path));
    const mendable = pages.filter((page) => differing.has(page.path) && variesOutside(page, restless));
    const unsettled = new Set(
      [...mendable, ...pages.filter((page) => newcomers.has(page.path) && hasSteadyNoise(page, trust))].map(
        ({ path }) => path,
      ),
    );
    samples.drop([...newcomers].filter((path) => !unsettled.has(path) && !differing.has(path)));
    // Rules that were learned after the fetches have yet to be checked.
    if (unsettled.size === 0 && failed.length === 0) break;
    // Two fetches are too few to tell what is stable on the pages that were just added.
    if (mendable.some(({ path }) => newcomers.has(path))) await samples.fetchRounds(CHECK_ROUNDS, 'Sampling');
  }
  const versions = samples.versions(comparison()).flatMap(({ before, after }) => [...before, ...after]);
  learned.keepMatched(new Set(versions.flatMap(({ matched }) => [...matched])));
  return { unstable, restless };
}

/**
 * Learns all rules from scratch: a rule fits only the values seen, so more fetches need new rules and not patches.
 * Returns the container of each rule's target, and adds to `volatileSelectors`.
 */
function learnAnew(lesson: Lesson, limits: Pick<Proposal, 'asLastResort' | 'restless'>): string[] {
  const { samples, learned, trust, comparison } = lesson;
  const holders: string[] = [];
  const onHolder = (holder: string): void => void holders.push(holder);
  learned.added = [];
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const pages = samples.versions(comparison());
    const failed = pass < PASSES_TO_SETTLE ? [] : patchedInVain(holders, pages, trust);
    limits.restless.push(...failed);
    if (failed.length > 0) return learnAnew(lesson, limits);
    const rules = proposeRules(pages, { trust, known: learned.added, onHolder, ...limits });
    if (rules.length === 0) break;
    learned.added.push(...rules);
  }
  return holders;
}
