// Turns damage into changes. Users keep their ids and locations in `accepted.yaml`, so what goes into those must never
// change. Neither holds a size, the page's words or the viewport.

import { groupBy } from '../../../base/group-by.js';
import { bothSides, type Pair, type SideName } from '../../../base/sides.js';
import { clip } from '../../../base/text-helpers.js';
import type { Rgb, ScannedElement, TextColours } from '../../../browser/damage-types.js';
import type { Box } from '../../../browser/drawn-page-types.js';
import { describeElements } from '../../../browser/in-page/damage/describe-scanned-elements.js';
import type { Tab } from '../../../browser/tab.js';
import { type ChangeLocation, toChange, WHOLE_PAGE } from '../../../compare/change.js';
import { withoutGenerated } from '../../../noise/detect-build-hashes-in-names.js';
import type { AlignedPages, VisualCause } from '../aligned-pages.js';
import { LOOK_LOCATION } from '../causes/changed-fonts-and-client-redirects.js';
import { onBothSides } from '../compare-screenshots.js';
import { DAMAGE_KINDS } from './damage-kinds.js';
import type { Damage } from './find-new-damage.js';
import { CauseLinker } from './link-damage-to-causes.js';

/** Where a damage to the whole page is photographed. */
const TOP_OF_PAGE: Box = [0, 0, 960, 600];

interface PlacedDamage extends Partial<Pair<ScannedElement>> {
  damage: Damage;
  culprit?: ScannedElement;
}

/** One change for each sort of damage. `causes` and `drawn` are what comparing the same tabs' pixels found. */
export async function describeDamage(
  tabs: Pair<Tab>,
  damages: Damage[],
  causes: VisualCause[],
  drawn: AlignedPages | undefined,
): Promise<VisualCause[]> {
  if (damages.length === 0) return [];
  const elements = await onBothSides(async (side) => {
    const named = damages.flatMap((damage) => [damage.elements?.[side], side === 'after' ? damage.culprit : undefined]);
    const indexes = [...new Set(named)].filter((index) => index !== undefined);
    return new Map((await tabs[side].run(describeElements, indexes)).map((element, at) => [indexes[at], element]));
  });
  const placed = damages.map(
    (damage): PlacedDamage => ({
      damage,
      ...bothSides((side) => elements[side].get(damage.elements?.[side] ?? -1)),
      culprit: elements.after.get(damage.culprit ?? -1),
    }),
  );
  const linker = drawn && new CauseLinker(causes, drawn);
  const link = ({ damage, after, culprit }: PlacedDamage): VisualCause[] =>
    linker?.findCauses(damage, after?.position ?? -1, culprit?.position ?? -1) ?? [];
  return Array.from(groupBy(placed, identify), ([identity, alike]) => toCause(identity, alike, alike.map(link)));
}

function toHex(colour: Rgb): string {
  const digits = colour.map((level) => level.toString(16).padStart(2, '0')).join('');
  return `#${digits.replace(/^(.)\1(.)\2(.)\3$/, '$1$2$3')}`;
}

const formatColours = (colours: TextColours | undefined): string | undefined =>
  colours && `${toHex(colours.text)} on ${colours.background ? toHex(colours.background) : 'an image or effect'}`;

const getValues = ({ kind, colours }: Damage): Pair<string> =>
  bothSides((side) => formatColours(colours?.[side]) ?? DAMAGE_KINDS[kind].values[side]);

/** Which texts a box cuts off or covers depends on the fonts, so that box stands for them. */
function nameElement({ damage, after, culprit }: PlacedDamage): string {
  const element = damage.kind === 'overlap' ? after : after && (culprit ?? after);
  return element ? withoutGenerated(element.label) : 'page';
}

const identify = (placed: PlacedDamage): string =>
  JSON.stringify(['damage', placed.damage.kind, nameElement(placed), getValues(placed.damage)]);

const toSelector = ({ label, id }: ScannedElement): string =>
  clip(id ? label.replace(/(?=\.)|$/, () => `#${id}`) : label, 200);

/** Text that has left the page is photographed where it was. */
function listBoxes(alike: PlacedDamage[], side: SideName): Box[] {
  const isOnPage = ([x, y, width, height]: Box): boolean => width * height > 0 && x + width > 0 && y + height > 0;
  return alike.map((placed) => {
    const own = placed.damage.kind === 'off-page' ? undefined : placed[side];
    const widest = placed.damage.kind === 'sideways' ? placed.culprit : undefined;
    return (
      [own, placed.before, widest].map((element) => element?.box).find((box) => box && isOnPage(box)) ?? TOP_OF_PAGE
    );
  });
}

function toCause(identity: string, alike: PlacedDamage[], links: VisualCause[][]): VisualCause {
  const [first] = alike;
  const { damage, after, culprit } = first;
  const words = damage.kind === 'sideways' ? culprit?.words : damage.words;
  const element = damage.kind === 'sideways' ? culprit : after;
  const spot: ChangeLocation = {
    ...WHOLE_PAGE,
    element: clip(nameElement(first), 60),
    ...(after && { elements: new Set(alike.map((placed) => placed.after)).size }),
    ...describeLinks(links),
  };
  return {
    edit: {
      kind: 'look',
      subject: {
        type: 'damage',
        damage: damage.kind,
        ...(element && { element: toSelector(element) }),
        ...(words && { words: clip(words, 40) }),
        ...(culprit && { culprit: toSelector(culprit) }),
      },
      summary: DAMAGE_KINDS[damage.kind].summary,
      ...getValues(damage),
      identity,
      spot,
    },
    ...bothSides((side) => listBoxes(alike, side)),
  };
}

/** A release that knew no damage reported only its causes. Where those were accepted then, the damage passes. */
function describeLinks(links: VisualCause[][]): Partial<ChangeLocation> {
  const causes = [...new Set(links.flat())];
  if (causes.length === 0) return {};
  const formerChanges = causes.flatMap(
    ({ edit }): NonNullable<ChangeLocation['formerChanges']> => edit.spot?.formerChanges ?? [[toChange(edit).id]],
  );
  return {
    causeId: toChange(causes[0].edit).id,
    formerChanges: [...new Map(formerChanges.map((former) => [JSON.stringify(former), former])).values()],
    formerElement: LOOK_LOCATION.element,
  };
}
