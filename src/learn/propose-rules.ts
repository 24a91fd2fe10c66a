import type { Element } from 'domhandler';
import { pathKey } from '../base/paths.js';
import { SIDES } from '../base/sides.js';
import { escapeRegex } from '../base/text.js';
import type { LearnedRule } from './candidates.js';
import { type Finding, findNoise } from './findings.js';
import { groupSightings, type Sighting } from './groups.js';
import { isHonest } from './honesty.js';
import { shapeOf } from './shapes.js';
import { Trial } from './trial.js';
import { varyingParts } from './varying-parts.js';
import type { PageVersions, Version } from './versions.js';

/** A page that is different all over would otherwise get a rule for each of its words. */
const MOST_FINDINGS_ON_A_PAGE = 300;

const isNoToken = (finding: Finding): boolean =>
  finding.kind !== 'value' || shapeOf(finding.part.values).name !== 'token';

const identity = ({ title: _title, ...rule }: LearnedRule): string => JSON.stringify(rule);

/**
 * Rules for what varies between the fetches of the pages. Each is the most general one that hides nothing steady on
 * any of them. `known` rules are not proposed again. Only `asLastResort` may a rule be limited to some paths.
 */
export function proposeRules(pages: PageVersions[], known: LearnedRule[], asLastResort: boolean): LearnedRule[] {
  const wholePages = pages.filter(leadsAnywhere).map(({ path }): LearnedRule => {
    return { title: `${path} redirects to a random page`, type: 'empty', selector: 'html', path: pathPattern([path]) };
  });
  const isNew = (rule: LearnedRule): boolean => !known.some((old) => identity(old) === identity(rule));
  const others = pages.filter((page) => !leadsAnywhere(page));
  return [...wholePages.filter(isNew), ...proposeForParts(others, known, asLastResort)];
}

/** As a wiki's "random article" does. Its targets are compared under their own paths. */
function leadsAnywhere(page: PageVersions): boolean {
  return SIDES.every((side) => {
    const targets = new Set(page[side].map(({ redirect }) => redirect?.split('?')[0]));
    const titles = new Set(page[side].map(({ form }) => /<title>([^<]*)/.exec(form)?.[1]));
    return targets.size > 2 && titles.size > 2;
  });
}

function proposeForParts(pages: PageVersions[], known: LearnedRule[], asLastResort: boolean): LearnedRule[] {
  const unsteady = new Map<Element, Set<string>>();
  const versionOf = new Map<Finding, Version>();
  const sightings = pages.flatMap((page) =>
    SIDES.flatMap((side) => {
      const findings = findingsIn(page[side], unsteady);
      for (const finding of findings) versionOf.set(finding, page[side][0]);
      return findings.filter(isNoToken).length > MOST_FINDINGS_ON_A_PAGE
        ? []
        : findings.map((finding): Sighting => ({ path: page.path, finding }));
    }),
  );

  const adopted: { trial: Trial; paths?: string[] }[] = [];
  const sorted = known
    .filter((rule) => 'type' in rule && rule.type === 'sort_children' && !rule.path)
    .map((rule) => new Trial(rule));
  const refused = new Set(known.map(identity));
  const adopt = (candidates: LearnedRule[], { finding }: Sighting, paths?: string[]): boolean =>
    candidates.some((candidate) => {
      const rule = paths ? { ...candidate, path: pathPattern(paths) } : candidate;
      if (refused.has(identity(rule))) return false;
      const trial = new Trial(rule, finding.kind === 'value' ? finding.attribute : undefined);
      if (!trial.covers(finding, versionOf.get(finding) as Version)) return false;
      refused.add(identity(rule));
      return (
        isHonest(trial, paths ? pages.filter(({ path }) => paths.includes(path)) : pages) &&
        adopted.push({ trial, paths }) > 0
      );
    });

  for (const group of groupSightings(sightings, (element, attribute) => !unsteady.get(element)?.has(attribute))) {
    const paths = [...new Set(group.sightings.map(({ path }) => path))];
    for (const sighting of group.sightings) {
      const { path, finding } = sighting;
      const isCovered = adopted.some(
        ({ trial, paths: own }) =>
          (!own || own.includes(path)) && trial.covers(finding, versionOf.get(finding) as Version),
      );
      // A list that sorting has not steadied gains nothing from being sorted again.
      if (
        isCovered ||
        (finding.kind === 'sort_children' &&
          sorted.some((trial) => trial.covers(finding, versionOf.get(finding) as Version)))
      )
        continue;
      const candidates = group.candidatesFor(finding);
      const isFile = finding.kind === 'value' && finding.place === 'file';
      if (!isFile && adopt(candidates, sighting)) continue;
      if ((isFile || asLastResort) && !adopt(candidates, sighting, paths)) adopt(candidates, sighting, [path]);
    }
  }
  return adopted.map(({ trial }) => trial.rule);
}

function findingsIn(versions: Version[], unsteady: Map<Element, Set<string>>): Finding[] {
  if (versions.every(({ form }) => form === versions[0].form)) return [];
  const trees = versions.flatMap(({ tree }) => tree ?? []);
  if (trees.length < versions.length) {
    return varyingParts(versions.map(({ form }) => form)).map((part) => ({ kind: 'value', place: 'file', part }));
  }
  const noise = findNoise(trees);
  for (const [element, attributes] of noise.unsteady) unsteady.set(element, attributes);
  return noise.findings;
}

function pathPattern(paths: string[]): string {
  const alternatives = paths.map((path) => escapeRegex(pathKey(path))).join('|');
  return paths.length > 1 ? `^(?:${alternatives})$` : `^${alternatives}$`;
}
