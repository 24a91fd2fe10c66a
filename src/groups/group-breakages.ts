// Groups the changes that lose or break something. These groups come first in a review, and their changes join no other
// group.

import { groupBy } from '../base/group-by.js';
import { listSome, plural } from '../base/text-helpers.js';
import type { ChangeTrait } from '../compare/change.js';
import { describeSubject } from '../compare/change-subject-types-and-labels.js';
import type { Run } from '../review/results-file.js';
import { extractVisibleWords, type LocatedChange } from './change-with-locations.js';
import { detectLoss } from './detect-hidden-elements-and-lost-fields.js';
import { type GroupDraft, quoteExcerpt } from './group-types-and-ranks.js';
import { collectMissingPaths, resolveLinkTargets } from './resolve-changed-link-targets.js';
import { parseReplacements } from './split-change-into-replacements.js';

/** Each trait that means a loss, its title, and whether all changes with the trait form one group. */
const LOSSES: [ChangeTrait, string, boolean][] = [
  ['noindex', 'A new noindex keeps search engines away', true],
  ['canonical', 'The canonical URL changed', true],
  ['form-lost', 'A form or a field is lost', false],
  ['content-lost', 'Main content is lost', false],
  ['stylesheet-lost', 'A stylesheet is lost', false],
  ['hides', 'An element is newly hidden', false],
  ['dangling', 'A link within the page has lost its target', true],
  ['form-target', 'A form is sent elsewhere or otherwise', false],
];

/**
 * Describes the edits that several canonical URLs share. One URL that now leads to a staging site must not drown among
 * those that all gained a slash.
 */
function describeCanonicalEdits(changes: LocatedChange[]): Map<LocatedChange, string> {
  const describeEdit = (located: LocatedChange): string | undefined => {
    if (located.change.after === null) return 'it is taken off';
    if (located.change.before === null) return 'it is added';
    return parseReplacements(located)
      ?.map(({ title }) => title)
      .join('; ');
  };
  const byEdit = groupBy(
    changes.filter((located) => located.has('canonical')),
    describeEdit,
  );
  return new Map(
    [...byEdit].flatMap(([edit, grouped]) =>
      edit && grouped.length > 1 ? grouped.map((located) => [located, edit] as const) : [],
    ),
  );
}

export function groupBreakages(changes: LocatedChange[], run: Run): GroupDraft[] {
  const missing = collectMissingPaths(run);
  const canonicals = describeCanonicalEdits(changes);
  const describeBreakage = (located: LocatedChange): [title: string, key: unknown] | undefined => {
    const { kind, subject, summary = '', before, after } = located.change;
    if (kind === 'page-removed') return ['', kind];
    if (kind === 'syntax' || kind === 'doctype') return [`${summary}: ${quoteExcerpt(after ?? before ?? '')}`, located];
    // Content that reappears elsewhere on the page is not lost.
    const hasMoved =
      located.isNodeRun &&
      !located.change.isCut &&
      located.locations.every(({ moved }) => moved) &&
      changes.some(({ change }) => before && change.after?.includes(before));
    const loss = detectLoss(located);
    const [trait, title = '', isOneGroup] =
      LOSSES.find(([lossTrait]) => lossTrait === loss || located.has(lossTrait)) ?? [];
    const sharedEdit =
      (trait === 'canonical' && canonicals.get(located)) ||
      (trait === 'hides' && located.attribute === 'class' && `<${located.element}>, by a class`);
    if (sharedEdit && !hasMoved) return [`${title}: ${sharedEdit}`, `${trait} ${sharedEdit}`];
    if (trait && !hasMoved)
      return isOneGroup
        ? [title, trait]
        : [
            `${title}: ${quoteExcerpt((located.isNodeRun && extractVisibleWords(before ?? after ?? '')) || (located.attribute ? describeSubject(subject) : (before ?? describeSubject(subject))))}`,
            located,
          ];
    const missingTarget =
      missing.size > 0
        ? resolveLinkTargets(located.change, located.paths, run).find((target) => missing.has(target))
        : undefined;
    return missingTarget === undefined
      ? undefined
      : [`A link leads to ${missingTarget}, which is not there`, `link ${missingTarget}`];
  };

  const found = changes.flatMap((located) => {
    const [title, key] = describeBreakage(located) ?? [];
    return title === undefined ? [] : [{ located, title, key }];
  });
  return Array.from(
    groupBy(found, ({ key }) => key),
    ([key, entries]): GroupDraft => {
      const grouped = entries.map(({ located }) => located);
      if (key !== 'page-removed') return { title: entries[0].title, rank: 'broken', members: grouped };
      const title = `${plural(grouped.length, 'page is', 'pages are')} gone: ${listSome(grouped.map(({ paths }) => paths[0]))}`;
      return { title, rank: 'page-lost', members: grouped };
    },
  );
}
