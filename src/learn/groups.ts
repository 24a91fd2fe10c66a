import { type ChildNode, type Element, isTag, isText } from 'domhandler';
import { groupBy } from '../base/group-by.js';
import { descendants, isBlank, textOf } from '../html/nodes.js';
import { type Steadiness, stepFor } from '../html/selector-for.js';
import { blockCandidates, type LearnedRule, nearWords, nextWord, valueCandidates } from './candidates.js';
import type { Finding, ValueFinding } from './findings.js';
import { shapeOf } from './shapes.js';
import { sharedEnd, sharedStart } from './varying-parts.js';

export interface Sighting<T extends Finding = Finding> {
  path: string;
  finding: T;
}

/** One source of noise, as seen on all the pages that have it. */
export interface Group {
  sightings: Sighting[];
  /** The rules that might steady a sighting, the most general first. */
  candidatesFor(finding: Finding): LearnedRule[];
}

const groupsOf = <T>(items: T[], keyOf: (item: T) => string): T[][] => [...groupBy(items, keyOf).values()];

/** Blocks first, as they may hold the values; then what is on the most pages. */
export function groupSightings(sightings: Sighting[], isSteady: Steadiness): Group[] {
  const placeOf = (element?: Element): string => {
    const { parent } = element ?? {};
    return element ? `${parent && isTag(parent) ? stepFor(parent, isSteady) : ''} ${stepFor(element, isSteady)}` : '';
  };
  const widestFirst = (a: Group, b: Group): number => b.sightings.length - a.sightings.length;
  const blocks = groupsOf(
    sightings.filter(({ finding }) => finding.kind !== 'value'),
    ({ finding }) => `${finding.kind} ${placeOf(finding.element)}`,
  ).map((group): Group => {
    // A block that says the same whenever it is there is known by that, so that another of its class still counts.
    const saysTheSame =
      new Set(group.map(({ finding }) => longestText(finding.element))).size <=
      Math.min(3, Math.ceil(group.length / 2));
    return {
      sightings: group,
      candidatesFor: (finding) =>
        finding.kind === 'value'
          ? []
          : blockCandidates(
              finding,
              isSteady,
              finding.kind === 'remove' && saysTheSame ? longestText(finding.element) : undefined,
            ),
    };
  });

  const values = sightings.filter((sighting): sighting is Sighting<ValueFinding> => sighting.finding.kind === 'value');
  const byPlace = groupsOf(
    values,
    ({ finding }) => `${finding.place} ${finding.attribute} ${placeOf(finding.element)}`,
  );
  const valueGroups = byPlace.flatMap(byNearestWord).map((group): Group => {
    const parts = group.map(({ finding }) => finding.part);
    const lefts = parts.map(({ left }) => nearWords(left).replace(/\d+/g, '0'));
    const rights = parts.map(({ right }) => nextWord(right).replace(/\d+/g, '0'));
    const [left, right] = [sharedEnd(lefts), sharedStart(rights)];
    const labels = new Set(group.map(({ finding }) => labelBeside(finding.element)));
    const anchor = {
      label: labels.size === 1 ? [...labels][0] : undefined,
      // A word that the pages share only in part is no anchor.
      left: lefts.some((own) => /\p{L}$/u.test(own.slice(0, own.length - left.length)))
        ? left.replace(/^\p{L}+/u, '')
        : left,
      right: rights.some((own) => own !== right) ? right.replace(/\p{L}+$/u, '') : right,
    };
    const all = parts.flatMap((part) => part.values);
    return {
      sightings: group,
      candidatesFor: (finding) => (finding.kind === 'value' ? valueCandidates(finding, all, anchor, isSteady) : []),
    };
  });
  return [...blocks.sort(widestFirst), ...valueGroups.sort(widestFirst)];
}

function longestText(element?: Element): string {
  const lines = element
    ? descendants(element)
        .filter(isText)
        .flatMap(({ data }) => data.split('\n'))
    : [];
  return lines.map((line) => line.trim()).sort((a, b) => b.length - a.length)[0] ?? '';
}

/** The nearest word of the text or cell beside an element, less an s that comes and goes with the number. */
function labelBeside(element?: Element): string | undefined {
  const siblings = element?.parent?.children.filter((node) => !isBlank(textOf(node))) ?? [];
  const position = element ? siblings.indexOf(element) : -1;
  const labels = (node?: ChildNode): boolean => !!node && (isText(node) || ['td', 'dd'].includes(element?.name ?? ''));
  const [previous, next] = [siblings[position - 1], siblings[position + 1]].map((node) =>
    labels(node) ? textOf(node) : '',
  );
  return (previous.match(/\p{L}{3,}/gu)?.at(-1) ?? next.match(/\p{L}{3,}/u)?.[0])?.replace(/(?<=...)s$/, '');
}

/** The word before a value tells it from others in the same element, unless that word is each page's own. */
function byNearestWord(sightings: Sighting<ValueFinding>[]): Sighting<ValueFinding>[][] {
  const wordOf = (text: string): string => /\p{L}+(?=\P{L}*$)/u.exec(text)?.[0] ?? '';
  const groups = groupsOf(sightings, ({ finding: { part } }) => {
    const isTime = shapeOf(part.values).name === 'time';
    return `${isTime} ${wordOf(nearWords(part.left)) || ` ${wordOf(nextWord(part.right))}`}`;
  });
  const isOnOnePage = (group: Sighting[]): boolean => group.every(({ path }) => path === group[0].path);
  const own = groups.filter(isOnOnePage);
  if (new Set(own.map(([{ path }]) => path)).size < 3) return groups;
  return [
    ...groups.filter((group) => !isOnOnePage(group)),
    ...groupsOf(own.flat(), ({ finding }) => shapeOf(finding.part.values).name),
  ];
}
