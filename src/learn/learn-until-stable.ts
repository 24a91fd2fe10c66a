import type { Comparison } from '../compare/compare-pages.js';
import type { LearnedFile } from './learned-yaml-file.js';
import {
  findContainersWithRandomLinks,
  findUnfixableContainers,
  variesOutside,
} from './proposals/find-ever-changing-elements.js';
import { hasStableNoise, type ProposalOptions, proposeRules } from './proposals/propose-rules.js';
import type { Instability, Samples } from './sampling/fetch-pages-repeatedly.js';
import type { SideRelation } from './sampling/sampled-value-types-and-helpers.js';

const CHECK_ROUNDS = 2;
const MAX_CHECKS = 4;
/** A rule can uncover more: once a list is sorted, the tokens in its items line up. */
const MAX_PASSES = 6;
/** An element that has many rules and still varies after this many passes counts as volatile. */
const PASSES_TO_SETTLE = 2;

export interface LearningContext {
  samples: Samples;
  learned: LearnedFile;
  relation: SideRelation;
  /** The config's rules with those learned so far. */
  comparison(): Comparison;
}

export interface LearningOutcome {
  /** The pages that still differ from themselves. */
  unstable: Instability[];
  /** Selectors of the volatile elements, for which no rules hold. */
  volatileSelectors: string[];
}

/**
 * Learns rules and checks them on fresh fetches, until they hold. The first check also fetches the paths in `others`,
 * and keeps as samples those that still show noise.
 */
export async function learnUntilStable(context: LearningContext, others: string[]): Promise<LearningOutcome> {
  const { samples, learned, relation, comparison } = context;
  const volatileSelectors: string[] = [];
  let unstable: Instability[] = [];
  for (let check = 1; check <= MAX_CHECKS; check++) {
    // A value may look stable in a few fetches by coincidence, so rules are limited to some paths only in the last
    // checks.
    const asLastResort = check >= MAX_CHECKS - 1;
    let containers = learnFromScratch(context, { asLastResort, volatileSelectors });
    const withRandomLinks = check === 1 ? [] : findContainersWithRandomLinks(samples.versions(comparison()), relation);
    volatileSelectors.push(...withRandomLinks.filter((container) => !volatileSelectors.includes(container)));
    if (containers.some((container) => volatileSelectors.includes(container)))
      containers = learnFromScratch(context, { asLastResort, volatileSelectors });
    const newcomers = new Set(check === 1 ? others : []);
    samples.add([...newcomers]);
    await samples.fetchRounds(CHECK_ROUNDS, 'Checking');

    const failed = findUnfixableContainers(containers, samples.versions(comparison()), relation);
    volatileSelectors.push(...failed);
    if (failed.length > 0) learnFromScratch(context, { asLastResort, volatileSelectors });
    unstable = samples.unstable(comparison());

    const pages = samples.versions(comparison());
    const differing = new Set(unstable.map(({ path }) => path));
    const fixable = pages.filter((page) => differing.has(page.path) && variesOutside(page, volatileSelectors));
    const unsettled = new Set(
      [...fixable, ...pages.filter((page) => newcomers.has(page.path) && hasStableNoise(page, relation))].map(
        ({ path }) => path,
      ),
    );
    samples.drop([...newcomers].filter((path) => !unsettled.has(path) && !differing.has(path)));
    // Rules that were learned after the fetches have yet to be checked.
    if (unsettled.size === 0 && failed.length === 0) break;
    // Two fetches are too few to tell what is stable on the pages that were just added.
    if (fixable.some(({ path }) => newcomers.has(path))) await samples.fetchRounds(CHECK_ROUNDS, 'Sampling');
  }
  const versions = samples.versions(comparison()).flatMap(({ before, after }) => [...before, ...after]);
  learned.keepMatched(new Set(versions.flatMap(({ matched }) => [...matched])));
  return { unstable, volatileSelectors };
}

/**
 * Learns all rules from scratch: a rule fits only the values seen, so more fetches need new rules and not patches.
 * Returns the container of each rule's target, and adds to `volatileSelectors`.
 */
function learnFromScratch(
  lesson: LearningContext,
  limits: Pick<ProposalOptions, 'asLastResort' | 'volatileSelectors'>,
): string[] {
  const { samples, learned, relation, comparison } = lesson;
  const containers: string[] = [];
  const onContainer = (container: string): void => void containers.push(container);
  learned.startOver();
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const pages = samples.versions(comparison());
    const failed = pass < PASSES_TO_SETTLE ? [] : findUnfixableContainers(containers, pages, relation);
    limits.volatileSelectors.push(...failed);
    if (failed.length > 0) return learnFromScratch(lesson, limits);
    const rules = proposeRules(pages, { relation, known: learned.added, onContainer, ...limits });
    if (rules.length === 0) break;
    learned.added.push(...rules);
  }
  return containers;
}
