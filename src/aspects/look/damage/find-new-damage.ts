import { groupBy } from '../../../base/group-by.js';
import type { Pair } from '../../../base/sides.js';
import type { Fault, Inspection, PageCondition, TextColours } from '../../../browser/damage-types.js';
import type { Tab } from '../../../browser/tab.js';
import type { DamageKind } from '../../../compare/change-subject-types-and-labels.js';
import { onBothSides } from '../compare-screenshots.js';
import { pairFaultyTargets } from './pair-texts-and-controls.js';
import { PageScan } from './scan-page.js';

/** Fewer pixels of sideways scrolling come from rounding or a border, and hide nothing. */
const MIN_EXCESS_WIDTH = 4;
/** How many times higher the contrast must have been, for a faint text to be worse off. */
const MIN_CONTRAST_LOSS = 1.4;
/** How many times as many texts and controls an old flaw of the layout must now harm. */
const MIN_SPREAD = 2;

/** One harmed text, control or page. Elements are named by their index in their side's scan. */
export interface Damage {
  kind: DamageKind;
  /** Absent if the page as a whole is harmed. */
  elements?: Pair<number>;
  /** The element of the after side that does the harm. */
  culprit?: number;
  words?: string;
  colours?: Pair<TextColours | undefined>;
}

/** What a visitor could read, reach or press in one tab, and cannot in the other. The tabs may be in any state. */
export async function findDamage(tabs: Pair<Tab>): Promise<Damage[]> {
  const after = await PageScan.start(tabs.after);
  const unsound = await after.inspect();
  const { isBlank, lockedBy, excessWidth } = after.condition;
  const hasFaults = unsound.some(({ fault }) => fault);
  if (!hasFaults && !isBlank && lockedBy === undefined && excessWidth < MIN_EXCESS_WIDTH) return [];

  const scans = { before: await PageScan.start(tabs.before), after };
  if (isBlank) return scans.before.condition.isBlank ? [] : [{ kind: 'blank' }];
  const ofPage = findPageDamage(scans.before.condition, after.condition);
  const ofTargets = hasFaults ? await findTargetDamage(scans, unsound) : [];
  const followsFromLock = ({ kind, culprit = lockedBy }: Damage): boolean =>
    culprit === lockedBy && /^(?:clipped|off-page|control-out-of-reach)$/.test(kind);
  const isLocked = ofPage.some(({ kind }) => kind === 'no-scrolling');
  const found = [...ofPage, ...ofTargets.filter((damage) => !(isLocked && followsFromLock(damage)))];
  // A dialog blocks the page only until the visitor closes it. One that was open before is no excuse for a new block.
  const hasNewDialog = after.condition.openDialogs > scans.before.condition.openDialogs;
  return found.filter(({ kind }) => !(hasNewDialog && /^(?:no-scrolling|no-clicks|control-covered)$/.test(kind)));
}

function findPageDamage(before: PageCondition, after: PageCondition): Damage[] {
  const found: Damage[] = [];
  if (before.scrollsDown && after.lockedBy !== undefined) found.push({ kind: 'no-scrolling', culprit: after.lockedBy });
  // A page that scrolled sideways before must now do so many times as far.
  if (after.excessWidth >= MIN_EXCESS_WIDTH + 8 * before.excessWidth)
    found.push({ kind: 'sideways', culprit: after.widest });
  return found;
}

async function findTargetDamage(scans: Pair<PageScan>, unsound: Inspection[]): Promise<Damage[]> {
  const names = await onBothSides((side) => scans[side].nameTargets());
  const counterparts = pairFaultyTargets(names, unsound);
  const earlier = await scans.before.inspect([...counterparts.values()]);
  const worse = [...counterparts.keys()]
    .map((now, at) => ({ old: earlier[at], now }))
    .filter(({ old, now }) => isWorse(old, now));
  const oldFlaws = worse.some(({ now }) => nameLayoutFlaw(now)) ? await scans.before.inspect() : [];
  const flaws = { before: groupBy(oldFlaws, nameLayoutFlaw), after: groupBy(unsound, nameLayoutFlaw) };
  /** A box that already cut off or covered some texts does so to others once the lines break elsewhere. */
  const isOldFlaw = (flaw: string | undefined): boolean =>
    !!flaw && (flaws.after.get(flaw)?.length ?? 0) < MIN_SPREAD * (flaws.before.get(flaw)?.length ?? 0);

  return worse.flatMap(({ old, now }): Damage[] => {
    if (!old.fault && isOldFlaw(nameLayoutFlaw(now))) return [];
    const fault = now.fault as Fault;
    const { isControl, words } = names.after[now.target];
    const kind = nameKind(fault, isControl, now.colours);
    const elements = { before: old.element, after: now.element };
    const colours = kind === 'contrast' ? { before: old.colours, after: now.colours } : undefined;
    return [{ kind, elements, culprit: fault.culprit, words, colours }];
  });
}

/** Undefined for a fault that does not depend on where the lines break. */
function nameLayoutFlaw({ fault, culpritLabel }: Inspection): string | undefined {
  const isLayout = culpritLabel && /^(?:clipped|covered|overlap)$/.test(fault?.kind ?? '');
  return isLayout ? `${fault?.kind} ${culpritLabel}` : undefined;
}

function isWorse(old: Inspection, now: Inspection): boolean {
  const { kind, shown = 0 } = now.fault as Fault;
  if (old.isExempt) return false;
  if (kind === 'contrast' && old.colours?.contrast && now.colours?.contrast)
    return old.colours.contrast >= MIN_CONTRAST_LOSS * now.colours.contrast;
  if (kind === 'clipped' && old.hasEllipsis && now.hasEllipsis) return false;
  // A text that was only grazed by an edge may now be lost for the most part.
  return !old.fault || (old.fault.shown ?? 0) - shown > 0.5;
}

function nameKind({ kind }: Fault, isControl: boolean, colours?: TextColours): DamageKind {
  if (!isControl || kind === 'no-clicks') return kind === 'contrast' && colours?.isClear ? 'transparent' : kind;
  return kind === 'covered' ? 'control-covered' : 'control-out-of-reach';
}
