import { type Document, isTag } from 'domhandler';
import { SIDES } from '../base/sides.js';
import { clip } from '../base/text.js';
import { descendants } from '../html/nodes.js';
import type { Steadiness } from '../html/selector-for.js';
import { SECONDS } from '../noise/dates-and-times.js';
import { addressIn } from '../sanitize/cloudflare-emails.js';
import { blockCandidates, blockPatterns } from './block-candidates.js';
import type { Trust } from './evidence.js';
import { type Group, type Sighting, seenIn } from './groups.js';
import { type Candidate, examplesOf, identityOf, type LearnedRule, quoted } from './learned-rule.js';
import { hidesOnlyNoise } from './only-noise.js';
import { holderOf, isKnownByForm, liesIn } from './restless.js';
import { survey } from './survey.js';
import { Trial } from './trial.js';
import { looksGenerated, valueCandidates } from './value-candidates.js';
import type { PageVersions } from './versions.js';
import { wordedAges } from './worded-ages.js';
import { exactPaths } from './writing/path-pattern.js';

export interface Proposal {
  trust: Trust;
  /** Rules that are not to be proposed again. */
  known: LearnedRule[];
  /** Whether a rule may be limited to some paths. */
  asLastResort: boolean;
  /** Selectors of the volatile elements, inside which only generated values get rules. */
  restless: string[];
  /** Called for each rule with a selector for the container of its target. */
  onHolder(holder: string): void;
}

/**
 * Rules for what varies between the fetches of the pages. Each is the most general one that hides nothing steady on
 * any page. New rules may uncover more noise, so this is called until it returns none.
 */
export function proposeRules(pages: PageVersions[], proposal: Proposal): LearnedRule[] {
  const known = new Set(proposal.known.map(identityOf));
  const isNew = (rule: LearnedRule): boolean => !known.has(identityOf(rule));
  // Addresses are decoded before anything can take them for tokens.
  const decoding = decodingRules(pages).filter(isNew);
  if (decoding.length > 0) return decoding;

  const others = pages.filter((page) => !leadsAnywhere(page));
  const rules = [
    ...pages.filter(leadsAnywhere).map(wholePageRule).filter(isNew),
    ...proposeForParts(others, proposal, () => true),
  ];
  if (rules.length > 0 || !proposal.trust.isSame) return rules;
  return proposeForParts(others.map(asOneSite), proposal, isGenerated);
}

/** Whether a page has something to learn from even though each side matches itself. */
export function hasSteadyNoise({ before, after }: PageVersions, { isSame }: Trust): boolean {
  const trees = [before[0]?.tree, after[0]?.tree].flatMap((tree) => tree ?? []);
  return (
    (isSame && before[0]?.form !== after[0]?.form) ||
    trees.some((tree) => wordedAges(tree).length > 0 || obfuscatedAddresses(tree).length > 0)
  );
}

const obfuscatedAddresses = (tree: Document): string[] =>
  descendants(tree)
    .filter(isTag)
    .flatMap((element) => addressIn(element) ?? []);

function decodingRules(pages: PageVersions[]): LearnedRule[] {
  const addresses = pages
    .flatMap(({ before, after }) => [...before, ...after])
    .flatMap(({ form, tree }) =>
      tree && /data-cfemail|email-protection#/.test(form) ? obfuscatedAddresses(tree) : [],
    );
  if (addresses.length === 0) return [];
  return [
    {
      title: 'Addresses that Cloudflare obfuscates',
      description: `Decoded ${quoted(examplesOf(addresses))}`,
      type: 'decode_cloudflare_emails',
      selector: '[data-cfemail], [href*="/cdn-cgi/"], script[src*="/cdn-cgi/"]',
    },
  ];
}

/**
 * Whether the page redirects at random, as a wiki's "random article" does. Its targets are compared under their own
 * paths.
 */
function leadsAnywhere(page: PageVersions): boolean {
  return SIDES.every((side) => {
    const targets = new Set(page[side].map(({ redirect }) => redirect?.split('?')[0]));
    const titles = new Set(page[side].map(({ form }) => /<title>([^<]*)/.exec(form)?.[1]));
    return targets.size > 2 && titles.size > 2;
  });
}

function wholePageRule({ path, after }: PageVersions): LearnedRule {
  return {
    title: `${clip(path, 30)} redirects to a random page`,
    description: `Hid ${quoted(examplesOf(after.flatMap(({ redirect }) => redirect ?? [])))}`,
    type: 'empty',
    selector: 'html',
    path: exactPaths([path]),
  };
}

/** Treats the two sides of a page as two fetches from one site. */
function asOneSite({ path, before, after }: PageVersions): PageVersions {
  const copies = before.length > 0 && after.length > 0 ? [before[0], after[0]] : [];
  return { path, before: copies, after: copies };
}

/** A time without seconds may be an opening hour, which somebody wrote. */
function isGenerated(group: Group): boolean {
  if (group.kind !== 'value') return false;
  const { shape } = group.evidence;
  const isWritten = shape.kind === 'time' && !shape.values.every((time) => SECONDS.inAnySpelling.test(time));
  return !isWritten && looksGenerated(group.sightings[0].variation, shape);
}

function proposeForParts(
  pages: PageVersions[],
  { trust, known, asLastResort, restless, onHolder }: Proposal,
  isWanted: (group: Group) => boolean,
): LearnedRule[] {
  const { groups, isSteady } = survey(pages);
  const pagesAt = (paths?: string[]): PageVersions[] => pages.filter(({ path }) => !paths || paths.includes(path));
  const adopted: { trial: Trial; paths?: string[] }[] = [];
  const sorted = known
    .filter((rule) => 'type' in rule && rule.type === 'sort_children' && !rule.path)
    .map((rule) => new Trial({ rule, hides: 'order', needsBothSides: false }));
  const tried = new Set(known.map(identityOf));
  const refused = new Set(tried);
  const adopt = (candidates: Candidate[], { variation, version }: Sighting, paths?: string[]): boolean =>
    candidates.some((candidate) => {
      const rule = paths ? { ...candidate.rule, path: exactPaths(paths) } : candidate.rule;
      if (refused.has(identityOf(rule))) return false;
      const trial = new Trial({ ...candidate, rule });
      if (!trial.covers(variation, version)) return false;
      refused.add(identityOf(rule));
      return hidesOnlyNoise(trial, pagesAt(paths)) && adopted.push({ trial, paths }) > 0;
    });

  for (const group of groups.filter(isWanted)) {
    const paths = [...new Set(group.sightings.map(({ path }) => path))];
    const isPiecemeal = !isKnownByForm(group);
    const isLeftAlone = ({ variation }: Sighting): boolean => isPiecemeal && liesIn(variation, restless);
    if (group.sightings.every(isLeftAlone)) continue;
    const candidatesFor = candidatesIn(group, trust, isSteady, (rule) => tried.has(identityOf(rule)));
    for (const [index, sighting] of group.sightings.entries()) {
      if (isLeftAlone(sighting)) continue;
      const { path, variation, version } = sighting;
      const covers = (trial: Trial): boolean => trial.covers(variation, version);
      if (adopted.some(({ trial, paths: own }) => (!own || own.includes(path)) && covers(trial))) continue;
      // A list that still varies after sorting gains nothing from being sorted again.
      if (variation.kind === 'order' && sorted.some(covers)) continue;
      const candidates = candidatesFor(index);
      const isFile = variation.kind === 'value' && variation.place === 'file';
      const isAdopted =
        (!isFile && adopt(candidates, sighting)) ||
        ((isFile || asLastResort) && (adopt(candidates, sighting, paths) || adopt(candidates, sighting, [path])));
      const holder = isAdopted && isPiecemeal && holderOf(variation);
      if (holder) onHolder(holder);
    }
  }
  return adopted.map(({ trial, paths }) => {
    const { title, ...rule } = trial.candidate.rule;
    const verb = trial.candidate.hides === 'order' ? 'Sorted' : 'Hid';
    return { title, description: `${verb} ${quoted(trial.examplesIn(pagesAt(paths)))}`, ...rule };
  });
}

/** Returns a function that lists the candidate rules for one of the group's variations, by its index. */
function candidatesIn(
  group: Group,
  trust: Trust,
  isSteady: Steadiness,
  wasTried: (rule: LearnedRule) => boolean,
): (index: number) => Candidate[] {
  if (group.kind === 'value')
    return (index) => valueCandidates(group.sightings[index].variation, group.evidence, trust, isSteady);
  const patterns = blockPatterns(
    group.kind,
    seenIn(group.sightings, ({ contents }) => contents),
    trust,
  );
  return (index) => blockCandidates(group.sightings[index].variation, patterns, trust, isSteady, wasTried);
}
