import { alignByKeys, keyedBy } from '../../base/align-sequences.js';
import { groupBy } from '../../base/group-by.js';
import { otherSide, type Pair, SIDES } from '../../base/sides.js';
import type { Control, PageControls } from '../../browser/control-types.js';
import { listControls } from '../../browser/in-page/controls/list-controls.js';
import type { OpenPage } from './open-page-pair.js';

const MAX_PRESSES_PER_PAGE = 50;
/** Each press loads the page again, so a page with very many elements gets fewer. */
const MAX_ELEMENTS_LOADED = 50_000;
const MIN_PRESSES_PER_PAGE = 15;
/** Such as the `Copy` button of each code sample. */
const MAX_IDENTICAL = 5;
/** A router may listen to every link, and does the same for each. */
const MAX_LINKS_OF_A_KIND = 2;

/** A control, and its counterpart if the other side shows one. */
export type ControlPair = Partial<Pair<Control>>;

export const isComplete = (pair: ControlPair): pair is Pair<Control> => !!pair.before && !!pair.after;

export const pickControl = ({ before, after }: ControlPair): Control => (before ?? after) as Control;

export async function pairControls(pages: Pair<OpenPage>, lists: Pair<PageControls>): Promise<ControlPair[]> {
  const keys = [
    ({ id, label, selector }: Control) => `${id} ${label} ${selector}`,
    ({ label, selector }: Control) => label || selector,
    ({ id, path }: Control) => id || path,
  ].map((makeKey) => keyedBy((control: Control) => `${control.action} ${makeKey(control)}`));
  const aligned = alignByKeys(lists.before.controls, lists.after.controls, keys);
  const pairs: ControlPair[] = aligned.map(([before, after]) => ({ before, after }));

  // A control may have moved. Or it has lost its listener or its hover rule, and no longer looks like a control.
  for (const side of SIDES) {
    for (const pair of pairs) {
      const known = pair[otherSide(side)];
      if (pair[side] || !known) continue;
      const [found] = (await pages[side].tab.run(listControls, { wanted: [known] })).controls;
      const holder =
        found && pairs.find((other) => other[side]?.path === found.path && other[side].action === found.action);
      if (!found || (holder && isComplete(holder))) continue;
      pair[side] = found;
      if (holder) holder[side] = undefined;
    }
  }
  return pairs.filter(({ before, after }) => before || after);
}

/** Of a page with very many controls, each kind gets its turn, and those with changed markup come first. */
export function choosePairsToPress(all: Pair<Control>[], elements: number): Pair<Control>[] {
  const identical = groupBy(all, ({ before, after }) => `${before.action} ${before.context} ${after.context}`);
  const pairs = [...identical.values()].flatMap((same) => same.slice(0, MAX_IDENTICAL));
  const limit = Math.min(MAX_PRESSES_PER_PAGE, Math.max(MIN_PRESSES_PER_PAGE, MAX_ELEMENTS_LOADED / elements));
  const isUnchanged = ({ before, after }: Pair<Control>): number => Number(before.context === after.context);
  const kinds = groupBy(pairs, ({ before }) => `${before.action} ${before.selector} ${before.isLink}`);
  const turns = [...kinds.values()].flatMap((alike) =>
    alike
      .toSorted((a, b) => isUnchanged(a) - isUnchanged(b))
      .slice(0, alike[0].before.isLink ? MAX_LINKS_OF_A_KIND : undefined)
      .map((pair, turn) => ({ pair, turn })),
  );
  const first = turns.sort((a, b) => a.turn - b.turn).slice(0, limit);
  const chosen = new Set(first.map(({ pair }) => pair));
  return all.filter((pair) => chosen.has(pair));
}
