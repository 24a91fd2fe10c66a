// Finds the edit of the markup or of a file that is behind a visual change.

import type { ChangeSubject } from '../../../compare/change-subject-types-and-labels.js';
import { namesFile } from '../../../compare/drawn-edit-sources.js';
import type { LocatedChange } from '../../../groups/change-with-locations.js';
import { roleByExtension } from '../../../subresources/asset-reference-types.js';
import { getPropertyFamily } from '../read-declarations.js';

/** The property that a visual change is about. Undefined if it is about an element's content, or all of its styles. */
function styledProperty(subject: ChangeSubject): string | undefined {
  if (subject.type === 'computed-style') return subject.properties[0];
  return subject.type === 'css-rule' ? subject.property : undefined;
}

/** Whether an edit of a file or of the markup makes a visual change. */
function isCausedBy({ change: { subject: drawn } }: LocatedChange, source: LocatedChange): boolean {
  const { file, before, after } = source.change;
  if (drawn.type === 'file')
    return (
      file === drawn.name || (source.attribute === 'src' && !!after && drawn.name.endsWith(after.replace(/^.*\//, '/')))
    );
  if (!('selector' in drawn) || !drawn.selector) return false;
  const family = getPropertyFamily(styledProperty(drawn) ?? '');
  // An element that has gained or lost a class or an inline style.
  const [tag, ...classes] = drawn.selector.split('.');
  if (source.element !== tag) return false;
  if (source.attribute === 'class') return (after ?? '').trim().split(/\s+/).filter(Boolean).join() === classes.join();
  const isReclassed = drawn.type === 'computed-style' && drawn.properties.length === 0;
  return source.attribute === 'style' && !isReclassed && `${before}${after}`.includes(family);
}

/** Maps each visual change to the file or markup edit behind it. Text edits are matched elsewhere, by their words. */
export function findSourceEdits(members: LocatedChange[]): Map<LocatedChange, LocatedChange> {
  const looks = members.filter(({ change }) => change.kind === 'look' && !change.swapped);
  const editsByPath = new Map(looks.map(({ paths }) => [paths[0], [] as LocatedChange[]]));
  for (const member of looks.length > 0 ? members : [])
    if (/^(?:style|image|asset|file|attribute)$/.test(member.change.kind))
      for (const path of member.paths) editsByPath.get(path)?.push(member);
  return new Map(
    looks.flatMap((look) => {
      const source = editsByPath.get(look.paths[0])?.find((candidate) => isCausedBy(look, candidate));
      return source ? [[look, source]] : [];
    }),
  );
}

/** A refused font or image changes pixels and sizes with no edit behind them. Maps those changes to that file. */
export function findRefusedFiles(members: LocatedChange[]): Map<LocatedChange, LocatedChange> {
  const refused = members.filter(
    ({ change }) => change.kind === 'load-error' && /^(?:font|image)$/.test(roleByExtension(change.file ?? '') ?? ''),
  );
  const unexplained = members.filter(({ change }) => change.subject.type === 'drawn-element' && change.summary);
  const fileByPath = new Map(refused.flatMap((file) => file.paths.map((path) => [path, file])));
  return new Map(
    unexplained.flatMap((look) => {
      const file = fileByPath.get(look.paths[0]);
      return file && look.paths.every((path) => fileByPath.has(path)) ? [[look, file]] : [];
    }),
  );
}

/** An `<img>` with another `src` is also another image file. Maps the file's change to that of the attribute. */
export function findSwappedImages(members: LocatedChange[]): Map<LocatedChange, LocatedChange> {
  const swaps = members.filter(({ attribute, isDrawn }) => isDrawn && attribute?.startsWith('src'));
  return new Map(
    members.flatMap((image) => {
      const { kind, file = '' } = image.change;
      const isSource = ({ change, paths }: LocatedChange): boolean =>
        namesFile(change.after, file) && !namesFile(change.before, file) && paths.join() === image.paths.join();
      const swap = kind === 'image' && swaps.find(isSource);
      return swap ? [[image, swap]] : [];
    }),
  );
}
