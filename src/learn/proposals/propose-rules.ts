import { type Document, isTag } from 'domhandler';
import { SIDES } from '../../base/sides.js';
import { clip } from '../../base/text-helpers.js';
import { withoutQuery } from '../../base/url-paths.js';
import type { IsStableAttribute } from '../../html/build-selector.js';
import { descendants } from '../../html/dom-helpers.js';
import { areClockTimes } from '../../noise/detect-dates-and-times.js';
import { decodeCloudflareAddress } from '../../sanitize/decode-cloudflare-emails.js';
import { matchesPath } from '../../sanitize/rules-for-path.js';
import {
  type LearnCandidate,
  type LearnedRule,
  pickExamples,
  quoteExamples,
  toRuleKey,
} from '../learned-rule-types-and-helpers.js';
import type { PageVersions } from '../sampling/page-version-types.js';
import type { SideRelation } from '../sampling/sampled-value-types-and-helpers.js';
import { collectVariations } from '../variations/collect-variations-across-pages.js';
import { findAgesByWording } from '../variations/find-relative-times.js';
import { listSampledValues, type VariationGroup, type VariationInstance } from '../variations/group-variations.js';
import { buildFilePattern } from '../writing/build-file-name-regex.js';
import { buildExactPathPattern } from '../writing/build-page-path-regex.js';
import { hidesOnlyNoise } from './check-hides-only-noise.js';
import { buildBlockPatterns, draftBlockRules } from './draft-block-rules.js';
import { draftValueRules, isMachineMade } from './draft-value-rules.js';
import { findContainer, isGeneratedValue, isInside } from './find-ever-changing-elements.js';
import { SampleTrial } from './try-rule-on-samples.js';

export interface ProposalOptions {
  relation: SideRelation;
  /** Rules that are not to be proposed again. */
  known: LearnedRule[];
  /** Whether a rule may be limited to some paths. */
  asLastResort: boolean;
  /** Selectors of the volatile elements, inside which only generated values get rules. */
  volatileSelectors: string[];
  /** Called for each rule with a selector for the container of its target. */
  onContainer(container: string): void;
}

/**
 * Rules for what varies between the fetches of the pages. Each is the most general one that hides nothing stable on
 * any page. New rules may uncover more noise, so this is called until it returns none.
 */
export function proposeRules(pages: PageVersions[], proposal: ProposalOptions): LearnedRule[] {
  const known = new Set(proposal.known.map(toRuleKey));
  const isNew = (rule: LearnedRule): boolean => !known.has(toRuleKey(rule));
  // Addresses are decoded before anything can take them for tokens.
  const decoding = proposeDecodingRules(pages).filter(isNew);
  if (decoding.length > 0) return decoding;

  const others = pages.filter((page) => !redirectsAtRandom(page));
  const rules = [
    ...pages.filter(redirectsAtRandom).map(buildWholePageRule).filter(isNew),
    ...proposeForParts(others, proposal, () => true),
  ];
  if (rules.length > 0 || !proposal.relation.hasSameContent) return rules;
  return proposeForParts(others.map(asOneSite), proposal, isGeneratedDifference);
}

/** Whether a page has something to learn from even though each side matches itself. */
export function hasStableNoise({ before, after }: PageVersions, { hasSameContent }: SideRelation): boolean {
  const trees = [before[0]?.tree, after[0]?.tree].flatMap((tree) => tree ?? []);
  return (
    (hasSameContent && before[0]?.form !== after[0]?.form) ||
    trees.some((tree) => findAgesByWording(tree).length > 0 || findObfuscatedAddresses(tree).length > 0)
  );
}

const findObfuscatedAddresses = (tree: Document): string[] =>
  descendants(tree)
    .filter(isTag)
    .flatMap((element) => decodeCloudflareAddress(element) ?? []);

function proposeDecodingRules(pages: PageVersions[]): LearnedRule[] {
  const addresses = pages
    .flatMap(({ before, after }) => [...before, ...after])
    .flatMap(({ form, tree }) =>
      tree && /data-cfemail|email-protection#/.test(form) ? findObfuscatedAddresses(tree) : [],
    );
  if (addresses.length === 0) return [];
  return [
    {
      title: 'Addresses that Cloudflare obfuscates',
      description: `Decoded ${quoteExamples(pickExamples(addresses))}`,
      type: 'decode_cloudflare_emails',
      selector: '[data-cfemail], [href*="/cdn-cgi/"], script[src*="/cdn-cgi/"]',
    },
  ];
}

/**
 * Whether the page redirects at random, as a wiki's "random article" does. Its targets are compared under their own
 * paths.
 */
function redirectsAtRandom(page: PageVersions): boolean {
  return SIDES.every((side) => {
    const targets = new Set(page[side].map(({ redirect }) => redirect && withoutQuery(redirect)));
    const titles = new Set(page[side].map(({ form }) => /<title>([^<]*)/.exec(form)?.[1]));
    return targets.size > 2 && titles.size > 2;
  });
}

function buildWholePageRule({ path, after }: PageVersions): LearnedRule {
  return {
    title: `${clip(path, 30)} redirects to a random page`,
    description: `Hid ${quoteExamples(pickExamples(after.flatMap(({ redirect }) => redirect ?? [])))}`,
    type: 'empty',
    selector: 'html',
    path: buildExactPathPattern([path]),
  };
}

/** Treats the two sides of a page as two fetches from one site. */
function asOneSite({ before, after, ...page }: PageVersions): PageVersions {
  const copies = before.length > 0 && after.length > 0 ? [before[0], after[0]] : [];
  return { ...page, before: copies, after: copies };
}

/** A time without seconds may be an opening hour, which somebody wrote. */
function isGeneratedDifference(group: VariationGroup): boolean {
  if (group.kind !== 'value') return false;
  const { shape } = group.evidence;
  const isWritten = shape.kind === 'time' && !areClockTimes(shape.values);
  return !isWritten && isMachineMade(group.instances[0].variation, shape);
}

/** The `path` of a rule for these pages or files, and all the sampled ones that it matches. */
function limitToPaths(pages: PageVersions[], wanted: string[]): { pattern: string; paths: string[] } {
  const files = pages.flatMap(({ path, file }) => (file && wanted.includes(path) ? [file.pattern] : []));
  if (files.length === 0) return { pattern: buildExactPathPattern(wanted), paths: wanted };
  const pattern = { source: buildFilePattern(files), flags: '' };
  const matched = pages.filter(({ file }) => file?.names.some((name) => matchesPath(pattern, name)));
  return { pattern: pattern.source, paths: matched.map(({ path }) => path) };
}

function proposeForParts(
  pages: PageVersions[],
  { relation, known, asLastResort, volatileSelectors, onContainer }: ProposalOptions,
  isWanted: (group: VariationGroup) => boolean,
): LearnedRule[] {
  const { groups, isStable } = collectVariations(pages);
  const pagesAt = (paths?: string[]): PageVersions[] => pages.filter(({ path }) => !paths || paths.includes(path));
  const adopted: { trial: SampleTrial; paths?: string[] }[] = [];
  const sorted = known
    .filter((rule) => 'type' in rule && rule.type === 'sort_children' && !rule.path)
    .map((rule) => new SampleTrial({ rule, hides: 'order', needsBothSides: false }));
  const tried = new Set(known.map(toRuleKey));
  const refused = new Set(tried);
  const adopt = (candidates: LearnCandidate[], { variation, version }: VariationInstance, only?: string[]): boolean => {
    const { pattern, paths } = only ? limitToPaths(pages, only) : {};
    return candidates.some((candidate) => {
      const rule = pattern ? { ...candidate.rule, path: pattern } : candidate.rule;
      if (refused.has(toRuleKey(rule))) return false;
      const trial = new SampleTrial({ ...candidate, rule });
      if (!trial.covers(variation, version)) return false;
      refused.add(toRuleKey(rule));
      return hidesOnlyNoise(trial, pagesAt(paths)) && adopted.push({ trial, paths }) > 0;
    });
  };
  const loadedFiles = new Set(pages.flatMap(({ path, file }) => (file ? [path] : [])));

  for (const group of groups.filter(isWanted)) {
    const paths = [...new Set(group.instances.map(({ path }) => path))];
    const isContent = !isGeneratedValue(group);
    const isLeftAlone = ({ variation }: VariationInstance): boolean =>
      isContent && isInside(variation, volatileSelectors);
    if (group.instances.every(isLeftAlone)) continue;
    const listCandidates = prepareCandidates(group, relation, isStable, (rule) => tried.has(toRuleKey(rule)));
    for (const [index, instance] of group.instances.entries()) {
      if (isLeftAlone(instance)) continue;
      const { path, variation, version } = instance;
      const covers = (trial: SampleTrial): boolean => trial.covers(variation, version);
      if (adopted.some(({ trial, paths: own }) => (!own || own.includes(path)) && covers(trial))) continue;
      // A list that still varies after sorting gains nothing from being sorted again.
      if (variation.kind === 'order' && sorted.some(covers)) continue;
      const candidates = listCandidates(index);
      const isFile = loadedFiles.has(path) || (variation.kind === 'value' && variation.place === 'file');
      const isAdopted =
        (!isFile && adopt(candidates, instance)) ||
        ((isFile || asLastResort) && (adopt(candidates, instance, paths) || adopt(candidates, instance, [path])));
      const container = isAdopted && isContent && findContainer(variation);
      if (container) onContainer(container);
    }
  }
  return adopted.map(({ trial, paths }) => {
    const { title, ...rule } = trial.candidate.rule;
    const verb = trial.candidate.hides === 'order' ? 'Sorted' : 'Hid';
    return { title, description: `${verb} ${quoteExamples(trial.collectExamples(pagesAt(paths)))}`, ...rule };
  });
}

/** Returns a function that lists the candidate rules for one of the group's variations, by its index. */
function prepareCandidates(
  group: VariationGroup,
  relation: SideRelation,
  isStable: IsStableAttribute,
  wasTried: (rule: LearnedRule) => boolean,
): (index: number) => LearnCandidate[] {
  if (group.kind === 'value')
    return (index) => draftValueRules(group.instances[index].variation, group.evidence, relation, isStable);
  const patterns = buildBlockPatterns(
    group.kind,
    listSampledValues(group.instances, ({ contents }) => contents),
    relation,
  );
  return (index) => draftBlockRules(group.instances[index].variation, patterns, relation, isStable, wasTried);
}
