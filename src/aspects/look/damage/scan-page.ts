import type { Inspection, PageCondition, TargetName } from '../../../browser/damage-types.js';
import { installPlacementCheck } from '../../../browser/in-page/damage/check-placement.js';
import { nameTargets } from '../../../browser/in-page/damage/describe-scanned-elements.js';
import { installNeighbourSearch } from '../../../browser/in-page/damage/find-neighbours.js';
import { inspectPage } from '../../../browser/in-page/damage/inspect-page.js';
import { inspectTargets } from '../../../browser/in-page/damage/inspect-texts-and-controls.js';
import { measureLayout } from '../../../browser/in-page/damage/measure-layout.js';
import { installStackingProbe } from '../../../browser/in-page/damage/probe-stacking.js';
import { installColourReader } from '../../../browser/in-page/damage/read-text-colours.js';
import type { Tab } from '../../../browser/tab.js';

const SET_UP = [
  measureLayout,
  installColourReader,
  installPlacementCheck,
  installNeighbourSearch,
  installStackingProbe,
];
/** A page with tens of thousands of texts takes longer than a script may. */
const TIMEOUT_FACTOR = 4;

/** One page as it is drawn when the scan starts, in whatever state. The scan leaves it in that state. */
export class PageScan {
  private constructor(
    private readonly tab: Tab,
    readonly condition: PageCondition,
  ) {}

  static async start(tab: Tab): Promise<PageScan> {
    for (const step of SET_UP) await tab.run(step, undefined, TIMEOUT_FACTOR);
    return new PageScan(tab, await tab.run(inspectPage));
  }

  /** The chosen texts and controls, or else all that are not sound. */
  inspect(chosen?: number[]): Promise<Inspection[]> {
    return this.tab.run(inspectTargets, chosen, TIMEOUT_FACTOR);
  }

  async nameTargets(): Promise<TargetName[]> {
    return JSON.parse(await this.tab.run(nameTargets));
  }
}
