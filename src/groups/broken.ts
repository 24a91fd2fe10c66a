// What is lost or broken. It leads the review, and joins no other group.

import { groupBy } from '../base/group-by.js';
import { listSome, plural } from '../base/text.js';
import type { Trait } from '../compare/change.js';
import { describeSubject } from '../compare/subject.js';
import type { Run } from '../review/run.js';
import { type Draft, quoted } from './group.js';
import { lossIn } from './hidden-elements.js';
import { linkTargets, missingPaths } from './link-targets.js';
import { type Member, wordsIn } from './member.js';
import { replacementsOf } from './replacements.js';

/** The title of each, and whether all of its changes are one decision. */
const LOSSES: [Trait, string, boolean][] = [
  ['noindex', 'A new noindex keeps search engines away', true],
  ['canonical', 'The canonical URL changed', true],
  ['form-lost', 'A form or a field is lost', false],
  ['content-lost', 'Main content is lost', false],
  ['stylesheet-lost', 'A stylesheet is lost', false],
  ['hides', 'An element is newly hidden', false],
  ['dangling', 'A link within the page has lost its target', true],
  ['form-target', 'A form is sent elsewhere or otherwise', false],
];

/** One canonical URL that leads to a staging site must not drown among those that all gained a slash. */
function canonicalEdits(members: Member[]): Map<Member, string> {
  const editOf = (member: Member): string | undefined => {
    if (member.change.after === null) return 'it is taken off';
    if (member.change.before === null) return 'it is added';
    return replacementsOf(member)
      ?.map(({ title }) => title)
      .join('; ');
  };
  const alike = groupBy(
    members.filter((member) => member.has('canonical')),
    editOf,
  );
  return new Map(
    [...alike].flatMap(([edit, own]) => (edit && own.length > 1 ? own.map((member) => [member, edit] as const) : [])),
  );
}

export function brokenGroups(members: Member[], run: Run): Draft[] {
  const missing = missingPaths(run);
  const canonicals = canonicalEdits(members);
  const titleOf = (member: Member): [title: string, key: unknown] | undefined => {
    const { kind, subject, summary = '', before, after } = member.change;
    if (kind === 'page-removed') return ['', kind];
    if (kind === 'syntax' || kind === 'doctype') return [`${summary}: ${quoted(after ?? before ?? '')}`, member];
    // What stands elsewhere on the page now is not lost.
    const hasMoved =
      member.isRun &&
      !member.change.isCut &&
      member.spots.every(({ moved }) => moved) &&
      members.some(({ change }) => before && change.after?.includes(before));
    const loss = lossIn(member);
    const [trait, title = '', isOne] = LOSSES.find(([one]) => one === loss || member.has(one)) ?? [];
    const shared =
      (trait === 'canonical' && canonicals.get(member)) ||
      (trait === 'hides' && member.attribute === 'class' && `<${member.element}>, by a class`);
    if (shared && !hasMoved) return [`${title}: ${shared}`, `${trait} ${shared}`];
    if (trait && !hasMoved)
      return isOne
        ? [title, trait]
        : [
            `${title}: ${quoted((member.isRun && wordsIn(before ?? after ?? '')) || (member.attribute ? describeSubject(subject) : (before ?? describeSubject(subject))))}`,
            member,
          ];
    const gone =
      missing.size > 0
        ? linkTargets(member.change, member.paths, run).find((target) => missing.has(target))
        : undefined;
    return gone === undefined ? undefined : [`A link leads to ${gone}, which is not there`, `link ${gone}`];
  };

  const found = members.flatMap((member) => {
    const [title, key] = titleOf(member) ?? [];
    return title === undefined ? [] : [{ member, title, key }];
  });
  return Array.from(
    groupBy(found, ({ key }) => key),
    ([key, alike]): Draft => {
      const own = alike.map(({ member }) => member);
      if (key !== 'page-removed') return { title: alike[0].title, rank: 'broken', members: own };
      const title = `${plural(own.length, 'page is', 'pages are')} gone: ${listSome(own.map(({ paths }) => paths[0]))}`;
      return { title, rank: 'page-lost', members: own };
    },
  );
}
