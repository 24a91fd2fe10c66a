// Presses one control on both sides, and keeps what any page that has this control needs for its verdict.

import { PageError } from '../../base/errors.js';
import { bothSides, otherSide, type Pair, SIDES } from '../../base/sides.js';
import type { Control, PressEffect } from '../../browser/control-types.js';
import type { Box } from '../../browser/drawn-page-types.js';
import { maskTokensInText } from '../../noise/mask-tokens-in-messages.js';
import { createScriptErrorEdit, findNewErrors } from '../../replay/report-new-script-errors.js';
import { onBothSides } from '../look/compare-screenshots.js';
import { DAMAGE_KINDS } from '../look/damage/damage-kinds.js';
import { findDamage } from '../look/damage/find-new-damage.js';
import { boundingBox, clipBox } from '../look/pixel-diff.js';
import { diffShownStyles, type StyleDifference } from './diff-shown-styles.js';
import { type Behaviour, describeBehaviour, isDead } from './list-effects.js';
import type { OpenPage } from './open-page-pair.js';
import { type Press, pressControl, toFailure } from './press-control.js';

const PICTURE_MARGIN = { x: 160, y: 60 };

export interface PressComparison {
  /** Why there is no verdict, such as `it loads /menu.js, which is not stored`. */
  obstacle?: string;
  /** Why the after side alone never came to rest. */
  hang?: string;
  behaviours?: Pair<Behaviour>;
  newErrors: string[];
  /** Words that it shows, and that could be read only on the before side. */
  unreadable: string[];
  styles: StyleDifference[];
  /** Images and fonts that it asked for, and that are not stored. */
  unstored: string[];
  /** The hashes of the elements that it shows, hides or restyles. */
  touched: Pair<string[]>;
  pictures?: Pair<string>;
}

const NOTHING_FOUND = { newErrors: [], unreadable: [], styles: [], unstored: [], touched: { before: [], after: [] } };

export const withoutVerdict = (obstacle: string): PressComparison => ({ ...NOTHING_FOUND, obstacle });

export function haveSameFindings(...comparisons: PressComparison[]): boolean {
  if (comparisons.every(({ behaviours }) => behaviours && isDead(behaviours))) return true;
  return new Set(comparisons.map(({ pictures, touched, ...findings }) => JSON.stringify(findings))).size === 1;
}

export function findsDifference({ hang, behaviours, newErrors, unreadable, styles }: PressComparison): boolean {
  // How the HTML spells an effect, as with the side's own host, is no difference.
  const [old, now] = SIDES.map((side) =>
    JSON.stringify(behaviours?.[side], (key, value) => (key === 'inHtml' ? undefined : value)),
  );
  return !!hang || old !== now || newErrors.length + unreadable.length + styles.length > 0;
}

export async function comparePresses(
  pages: Pair<OpenPage>,
  controls: Pair<Control>,
  byScript: boolean,
  keepPicture?: (png: Buffer) => string,
): Promise<PressComparison> {
  const { before, after } = await onBothSides((side) =>
    pressControl(pages[side], controls[side], byScript).catch(toFailure),
  );
  if (before instanceof PageError) throw new UnfinishedPress(withoutVerdict(before.message));
  if (after instanceof PageError) throw new UnfinishedPress({ ...NOTHING_FOUND, hang: after.message });
  if (!before || !after) return withoutVerdict('it is not there on every load');
  return compareEffects(pages, { before, after }, keepPicture);
}

/** Carries a result out of tabs that may hang. As it is an error, their windows are closed and not used again. */
export class UnfinishedPress extends PageError {
  constructor(readonly comparison: PressComparison) {
    super(comparison.hang ?? comparison.obstacle ?? '');
  }
}

async function compareEffects(
  pages: Pair<OpenPage>,
  presses: Pair<Press>,
  keepPicture?: (png: Buffer) => string,
): Promise<PressComparison> {
  const unstored = SIDES.flatMap((side) => presses[side].unstored.map((file) => ({ ...file, side })));
  const code = unstored.find(({ isCode }) => isCode);
  if (code) return withoutVerdict(`it loads ${code.name}, which is not stored for the ${code.side} side`);

  const recordings = bothSides((side) => pages[side].recording);
  const effects = bothSides((side) => presses[side].effect);
  const errors = bothSides((side) => presses[side].errors);
  const comparison: PressComparison = {
    behaviours: describeBehaviours(effects, pages),
    newErrors: findNewErrors(errors, recordings).map((message) =>
      maskTokensInText(createScriptErrorEdit(message, recordings.after).after ?? ''),
    ),
    unreadable: await findUnreadableWords(pages, effects),
    styles: diffShownStyles(effects, recordings),
    unstored: unstored.map(({ name }) => name),
    touched: bothSides((side) => effects[side].touched),
  };
  if (!keepPicture || !findsDifference(comparison)) return comparison;
  const frames = framePictures(effects);
  const pictures = await onBothSides(async (side) => keepPicture(await pages[side].tab.takeScreenshot(frames[side])));
  return { ...comparison, pictures };
}

/** Words that the other side neither hides nor keeps were not on its page at all, which is no matter of the control. */
function describeBehaviours(effects: Pair<PressEffect>, pages: Pair<OpenPage>): Pair<Behaviour> {
  return bothSides((side) => {
    const other = effects[otherSide(side)];
    const wasThere = new Set([...other.keptWords, ...other.gone.map(({ words }) => words)]);
    const gone = effects[side].gone.map((part) => (wasThere.has(part.words) ? part : { ...part, words: '' }));
    return describeBehaviour({ ...effects[side], gone }, pages[side].recording);
  });
}

async function findUnreadableWords(pages: Pair<OpenPage>, effects: Pair<PressEffect>): Promise<string[]> {
  const shown = bothSides((side) => effects[side].shown.flatMap(({ words }) => words || []));
  if (shown.before.length === 0 || shown.after.length === 0) return [];
  const damage = await findDamage(bothSides((side) => pages[side].tab));
  const found = damage.flatMap(({ kind, words }) =>
    words && shown.after.some((text) => text.startsWith(words.replace(/…$/, '')))
      ? [`"${maskTokensInText(words)}" is ${DAMAGE_KINDS[kind].values.after}`]
      : [],
  );
  return [...new Set(found)];
}

/** The same part of the window on both sides: the control, and all that it changes on either. */
function framePictures(effects: Pair<PressEffect>): Pair<Box> {
  const boxes = SIDES.flatMap((side) => {
    const { controlBox, shown, gone, restyled } = effects[side];
    return [controlBox, ...[...shown, ...gone, ...restyled].filter(({ paints }) => paints).map(({ box }) => box)];
  });
  const [x, y, width, height] = boundingBox(boxes) as Box;
  const margin = PICTURE_MARGIN;
  const area: Box = [x - margin.x, y - margin.y, width + 2 * margin.x, height + 2 * margin.y];
  return bothSides((side) => clipBox(area, effects[side].viewBox) ?? effects[side].viewBox);
}
