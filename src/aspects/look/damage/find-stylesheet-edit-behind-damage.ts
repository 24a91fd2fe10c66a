import type { LocatedChange } from '../../../groups/change-with-locations.js';
import { DAMAGE_KINDS, rankProperties } from './damage-kinds.js';

const NAME = /[#.]?(?:[\w-]|\\.)+/g;

/** Whether a selector in the list ends in nothing but names that the element has, as `nav .veil` does for `div.veil`. */
function namesElement(selectors: string, element: string): boolean {
  const names = element.split(/(?=[#.])/);
  return selectors.split(',').some((selector) => {
    const last = (
      selector
        .trim()
        .split(/[\s>+~]+/)
        .at(-1) ?? ''
    )
      .replace(':root', 'html')
      .replace(/::?(?:before|after)$/, '');
    const wanted = last.match(NAME) ?? [];
    return last !== '' && wanted.join('') === last && wanted.every((name) => names.includes(name.replaceAll('\\', '')));
  });
}

/** For a damage that changes no pixel: the edit of a rule that names its element and sets a property that can harm so. */
export function findStylesheetEdit(
  { change, paths }: LocatedChange,
  edits: LocatedChange[],
): LocatedChange | undefined {
  if (change.subject.type !== 'damage') return undefined;
  const { damage, culprit, element } = change.subject;
  const rank = ({ change: { subject, before, after }, paths: editedPaths }: LocatedChange): number => {
    if (subject.type !== 'css-rule' || ![culprit, element].some((one) => one && namesElement(subject.selector, one)))
      return Infinity;
    const properties = subject.property ? [subject.property] : (`${before};${after}`.match(/[\w-]+(?=\s*:)/g) ?? []);
    return editedPaths.includes(paths[0]) ? rankProperties(properties, DAMAGE_KINDS[damage].causes) : Infinity;
  };
  const ranked = edits.map((edit) => ({ edit, rank: rank(edit) })).filter((one) => one.rank < Infinity);
  return ranked.sort((a, b) => a.rank - b.rank)[0]?.edit;
}
