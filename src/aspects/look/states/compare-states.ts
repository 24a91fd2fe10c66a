// Draws a page in each state in which its two sides can differ otherwise than at rest.

import { type Pair, SIDES } from '../../../base/sides.js';
import { freezeAnimations } from '../../../browser/in-page/freeze-animations.js';
import {
  describePinnedElements,
  scrollDown,
  surveyScrolling,
} from '../../../browser/in-page/states/read-pinned-elements.js';
import { listInlineScripts, readStateRules } from '../../../browser/in-page/states/read-state-rules.js';
import { waitForImages } from '../../../browser/in-page/states/wait-for-images.js';
import { noteStylesAtRest, readStateDelta, watchStyles } from '../../../browser/in-page/states/watch-styles.js';
import type { Tab } from '../../../browser/tab.js';
import type { DrawnState } from '../../../compare/drawn-states.js';
import { onBothSides } from '../compare-screenshots.js';
import { differs } from '../computed-style-diff.js';
import type { PageInputs } from './compare-page-inputs.js';
import { CSS_STATES, type CssState, withoutStates } from './css-states.js';

/** What is watched where the rules do not tell: behind a variable, and in a stylesheet that cannot be read. */
const USUAL_PROPERTIES =
  `color background-color background-image border-color border-width outline box-shadow opacity display
  visibility transform text-decoration filter fill stroke font-weight font-size padding margin color-scheme`.split(
    /\s+/,
  );

const ASKS_FOR_SCHEME = /prefers-color-scheme/;

/** Less than this shows no more than the top of the page does. */
const MIN_SCROLL_DISTANCE = 100;

export interface Reopening {
  isDark?: boolean;
  /** Runs while the page's scripts still do. */
  prepare?(tab: Tab): Promise<void>;
}

export interface StateStage {
  tabs: Pair<Tab>;
  viewport: string;
  inputs: PageInputs;
  /** The viewport's position among the configured ones. */
  position: number;
  /** Compares the tabs, which are in the state. */
  compare(state: DrawnState, tabs: Pair<Tab>): Promise<void>;
  /** Opens both pages anew, as those in `tabs` have had their scripts stopped. */
  reopen(reopening: Reopening, work: (tabs: Pair<Tab>) => Promise<void>): Promise<void>;
}

/** For one page, at one viewport after another. */
export class StateComparer {
  /** The differences between the sides' states that were already drawn at another viewport. */
  private readonly examined = new Set<string>();

  async compareAll(stage: StateStage): Promise<void> {
    for (const state of CSS_STATES.filter(({ isDrawnAt }) => isDrawnAt(stage.viewport, stage.position)))
      await this.compareCssState(stage, state);
    if (stage.position === 0) await this.compareScriptedDarkMode(stage);
    await this.compareScrolled(stage);
  }

  private async compareCssState({ tabs, inputs, compare }: StateStage, state: CssState): Promise<void> {
    const selectors = await this.watch(tabs, inputs, state);
    if (!selectors) return;
    await onBothSides((side) => tabs[side].run(noteStylesAtRest));
    const deltas = await onBothSides(async (side) => {
      await state.enter(tabs[side], selectors);
      await settle(tabs[side]);
      return tabs[side].run(readStateDelta);
    });
    const revealed = SIDES.flatMap((side) => deltas[side].filter((entry) => entry.endsWith(' appears')));
    const differences = [...listUnshared(deltas.before, deltas.after), ...revealed];
    if (this.noteNew(state.name, differences)) await compare(state.name, tabs);
    await onBothSides(async (side) => {
      await state.leave(tabs[side]);
      await tabs[side].run(freezeAnimations);
    });
  }

  /** Gives the selectors of the state's rules, or nothing if the state does the same to both sides. */
  private async watch(
    tabs: Pair<Tab>,
    inputs: PageInputs,
    { signs, styledByBrowser }: CssState,
  ): Promise<string[] | undefined> {
    const rules = await onBothSides((side) => tabs[side].run(readStateRules, signs));
    const isUnread = inputs.foreignSheetsMatch(new RegExp(Object.values(signs).join('|')));
    const selectors = [...new Set([...rules.before.selectors, ...rules.after.selectors, ...(isUnread ? ['*'] : [])])];
    if (selectors.length === 0) return undefined;
    const declared = [...rules.before.properties, ...rules.after.properties];
    const isIndirect = isUnread || declared.some((name) => name.startsWith('--') || name === 'color-scheme');
    const reached = selectors.map(withoutStates).flatMap((one) => (isIndirect ? [one, `:is(${one}) *`] : one));
    const watched = {
      selectors: [...reached, ...(styledByBrowser ? [styledByBrowser] : [])],
      properties: [...new Set([...declared, 'outline', ...(isIndirect ? USUAL_PROPERTIES : [])])].filter(
        (name) => !name.startsWith('--'),
      ),
    };
    const sorts = await onBothSides((side) => tabs[side].run(watchStyles, watched));
    if (SIDES.every((side) => sorts[side] === '')) return undefined;
    const haveSameCss = !inputs.stylesDiffer && rules.before.fingerprint === rules.after.fingerprint;
    return haveSameCss && !differs(sorts) ? undefined : selectors;
  }

  /** Many pages ask for the colour scheme once, as they load, and then set a class. */
  private async compareScriptedDarkMode({ tabs, inputs, compare, reopen }: StateStage): Promise<void> {
    const inline = await onBothSides((side) => tabs[side].run(listInlineScripts, ASKS_FOR_SCHEME.source));
    if (!inline.before && !inline.after && !inputs.scriptsMatch(ASKS_FOR_SCHEME)) return;
    const sorts = await onBothSides((side) => tabs[side].run(watchStyles, { selectors: ['[class]'], properties: [] }));
    if (differs(inline) || differs(sorts) || inputs.scriptsDiffer || !(await this.haveSameCss(tabs, inputs)))
      await reopen({ isDark: true }, (dark) => compare('dark', dark));
  }

  private async haveSameCss(tabs: Pair<Tab>, inputs: PageInputs): Promise<boolean> {
    if (inputs.stylesDiffer) return false;
    return !differs(await onBothSides(async (side) => (await tabs[side].run(readStateRules, {})).fingerprint));
  }

  private async compareScrolled({ tabs, inputs, compare, reopen }: StateStage): Promise<void> {
    const { before, after } = await onBothSides((side) => tabs[side].run(surveyScrolling));
    const distance = Math.min(before.distance, after.distance);
    const listens = before.listensToScrolling || after.listensToScrolling;
    if (distance < MIN_SCROLL_DISTANCE || !(listens || before.hasPinned || after.hasPinned)) return;
    const reactAlike = before.fingerprint === after.fingerprint && !(listens && inputs.scriptsDiffer);
    if (reactAlike && (await this.haveSameCss(tabs, inputs))) return;

    const comparePinned = async (scrolled: Pair<Tab>): Promise<void> => {
      const pinned = await onBothSides((side) => scrolled[side].run(describePinnedElements));
      if (listUnshared(pinned.before, pinned.after).length > 0) await compare('scrolled', scrolled);
    };
    if (listens) {
      const prepare = async (tab: Tab): Promise<void> => {
        await tab.run(scrollDown, distance);
        await tab.settle();
      };
      await reopen({ prepare }, comparePinned);
    } else {
      await onBothSides((side) => tabs[side].run(scrollDown, distance));
      await comparePinned(tabs);
    }
  }

  /** Whether any of the differences has not been examined yet. */
  private noteNew(state: DrawnState, differences: string[]): boolean {
    const { size } = this.examined;
    for (const difference of differences) this.examined.add(`${state} ${difference}`);
    return this.examined.size > size;
  }
}

async function settle(tab: Tab): Promise<void> {
  await tab.run(waitForImages);
  await tab.run(freezeAnimations);
}

function listUnshared(a: string[], b: string[]): string[] {
  const [inA, inB] = [new Set(a), new Set(b)];
  return [...a.filter((entry) => !inB.has(entry)), ...b.filter((entry) => !inA.has(entry))];
}
