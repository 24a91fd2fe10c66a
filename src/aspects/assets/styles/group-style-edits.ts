// Groups the edits of stylesheets that explain nothing which was drawn.
import { groupBy } from '../../../base/group-by.js';
import { clip, listSome, plural } from '../../../base/text-helpers.js';
import type { LocatedChange } from '../../../groups/change-with-locations.js';
import type { GroupDraft, Rank } from '../../../groups/group-types-and-ranks.js';
import { assetGroups } from '../groups.js';

/** More groups than this of one sort in one file become one. */
const MAX_SEPARATE_GROUPS = 5;

const STATES: [name: string, pattern: RegExp][] = [
  ['hover', /(?<!\\):hover/],
  ['focus', /(?<!\\):focus/],
  ['dark', /prefers-color-scheme: ?dark|=dark\]|\.dark(?![\w\\-])/],
  ['print', /@media [^›]*\bprint\b/],
  ['widths', /@(?:media|container) [^›]*width/],
];

const listRules = (members: LocatedChange[]): { atRules: string[]; selector: string; property?: string }[] =>
  members.flatMap(({ change: { subject } }) => (subject.type === 'css-rule' ? [subject] : []));

/** The selectors and variables with the most edits. Those that start with a class or an id say most to a reader. */
function nameSelectors(members: LocatedChange[]): string {
  const bySelector = groupBy(listRules(members), ({ selector, property }) =>
    property?.startsWith('--') ? property : selector.split(', ')[0],
  );
  const isNamed = (selector: string): number => Number(/^[.#]/.test(selector));
  const sorted = [...bySelector].sort(([a, ofA], [b, ofB]) => isNamed(b) - isNamed(a) || ofB.length - ofA.length);
  return listSome(sorted.map(([selector]) => clip(selector, 30)));
}

function nameStates(members: LocatedChange[]): string {
  const paths = listRules(members).map(({ atRules, selector }) => [...atRules, selector].join(' › '));
  const states = STATES.flatMap(([name, pattern]) => (paths.some((path) => pattern.test(path)) ? name : []));
  return states.length > 0 ? ` (${states.join(', ')})` : '';
}

function groupByFile(edits: LocatedChange[], rank: Rank, describe: (members: LocatedChange[]) => string): GroupDraft[] {
  return [...groupBy(edits, ({ change }) => change.file ?? 'inline styles')].flatMap(([file, members]) => {
    const drafts = assetGroups(members);
    // `assetGroups` folds a long list too, under a title that says less.
    const isFolded = drafts.some(({ title, members: { length } }) => title.startsWith(`${plural(length, 'edit')} in `));
    if (drafts.length <= MAX_SEPARATE_GROUPS && !isFolded) return drafts.map((draft) => ({ ...draft, rank }));
    const title = `${plural(members.length, 'edit')} in ${file} ${describe(members)}: ${nameSelectors(members)}`;
    return [{ title, rank, members }];
  });
}

export function groupUnmatchedStyleEdits(members: LocatedChange[]): GroupDraft[] {
  const unmatched = members.filter(
    (member) => member.change.kind === 'style' && member.hasEverywhere('matches-nothing'),
  );
  return groupByFile(unmatched, 'unseen', () => 'match nothing on these pages');
}

/** For edits that may match, and that the drawn pages did not show. */
export const groupUndrawnStyleEdits = (edits: LocatedChange[]): GroupDraft[] =>
  groupByFile(edits, 'other-state', (members) => `may show in another state or at another width${nameStates(members)}`);
