// Flaws of markup that one side has and the other has not, as far as a browser reads the page otherwise for them.

import { groupBy } from '../base/group-by.js';
import { bothSides, otherSide, type Pair, SIDES, type SideName } from '../base/sides.js';
import { clip } from '../base/text.js';
import { flawsThatMatter } from '../html/browser-reading.js';
import { unescapePrinted } from '../html/escape.js';
import { type Flaw, isFlaw, isOfElement } from '../html/marks.js';
import { describe } from './edit-context.js';
import { lastStartingBefore, type Piece } from './outline.js';
import type { OutlinedPair } from './outlined-pair.js';
import { insertion, type Patch, type UnprintedEdit } from './unprinted.js';

interface PlacedFlaw {
  flaw: Flaw;
  side: SideName;
  at: number;
  length: number;
  /** The element that has the flaw, or in which it stands. */
  owner: Piece;
}

/** For a flaw that comes, and for one that goes. */
const SUMMARIES: Record<Flaw['kind'], [string, string]> = {
  unclosed: ['An end tag is lost, so the element runs on', 'A lost end tag is back'],
  unopened: ['A start tag is lost', 'A lost start tag is back'],
  'self-closed': ['A self-closed tag, which a browser leaves open', 'A self-closed tag now has its end tag'],
  stray: ['A stray end tag, which a browser acts on', 'A stray end tag is gone'],
  cdata: ['Text is put in CDATA, which a browser does not show', 'Text is no longer in CDATA'],
};

/** `isHtml` is false for a side that is served as XHTML, which browsers read as our parser does. */
export function flawEdits(pair: OutlinedPair, isHtml: Pair<boolean>, wordsOnly: boolean): UnprintedEdit[] {
  const hasFlaws = (side: SideName): boolean => isHtml[side] && pair.forms[side].marks.some(({ what }) => isFlaw(what));
  if (!SIDES.some(hasFlaws)) return [];
  if (isHtml.before === isHtml.after && pair.areEqualIn(({ what }) => isFlaw(what))) return [];

  const unshared = withoutShared(
    SIDES.flatMap((side) => (isHtml[side] ? placedFlaws(pair, side) : [])),
    pair,
  );
  return SIDES.flatMap((side) => {
    // A flaw that went with its element is part of that removal.
    const own = unshared.filter((one) => one.side === side && (side === 'after' || counterpartOf(one.owner, pair)));
    const flaws = own.map(({ flaw }) => flaw);
    const grave = flawsThatMatter(pair.forms[side].source, flaws, wordsOnly);
    return own.filter(({ flaw }) => grave.has(flaw)).map((placed) => toEdit(placed, pair));
  });
}

function counterpartOf(piece: Piece, pair: OutlinedPair): Piece | undefined {
  const { before, after } = pair.outlines();
  return piece.parent ? pair.counterparts().get(piece) : piece === before.root ? after.root : before.root;
}

function placedFlaws(pair: OutlinedPair, side: SideName): PlacedFlaw[] {
  const { root, pieces } = pair.outlines()[side];
  return pair.forms[side].marks.flatMap(({ what: flaw, at, length }) => {
    if (!isFlaw(flaw)) return [];
    let owner = pieces[lastStartingBefore(pieces, at)] ?? root;
    // A pattern may have made something else of the element.
    if (isOfElement(flaw)) return owner.name === flaw.name ? [{ flaw, side, at, length, owner }] : [];
    while (owner.parent && (!owner.isElement || owner.end <= at)) owner = owner.parent;
    return [{ flaw, side, at, length, owner }];
  });
}

/** Between equal normal forms a flaw is shared only at the very same position. Otherwise it may have moved. */
function withoutShared(flaws: PlacedFlaw[], pair: OutlinedPair): PlacedFlaw[] {
  if (pair.forms.before.text === pair.forms.after.text) return withoutEqual(flaws, ({ at }) => at);
  const ownerBefore = ({ owner, side }: PlacedFlaw): number | string =>
    (side === 'before' ? owner : counterpartOf(owner, pair))?.start ?? 'new';
  const surroundings = ({ owner, side, at }: PlacedFlaw): string =>
    owner.head +
    pair.forms[side].text
      .slice(at, Math.min(at + 200, owner.end))
      .replace(/\s+/g, '')
      .slice(0, 60);
  const inOneElement = withoutEqual(flaws, (one) => `${ownerBefore(one)} ${surroundings(one)}`);
  return withoutEqual(withoutEqual(inOneElement, ownerBefore), surroundings);
}

function withoutEqual(flaws: PlacedFlaw[], placeOf: (flaw: PlacedFlaw) => string | number): PlacedFlaw[] {
  const shared = new Set<PlacedFlaw>();
  for (const alike of groupBy(flaws, (one) => `${one.flaw.kind} ${one.flaw.name} ${placeOf(one)}`).values()) {
    const { before, after } = bothSides((side) => alike.filter((one) => one.side === side));
    for (let index = 0; index < Math.min(before.length, after.length); index++)
      shared.add(before[index]).add(after[index]);
  }
  return flaws.filter((one) => !shared.has(one));
}

function toEdit(placed: PlacedFlaw, pair: OutlinedPair): UnprintedEdit {
  const { flaw, side, owner } = placed;
  const counterpart = counterpartOf(owner, pair);
  const { sound, flawed, patches } = spellings(placed, pair.forms[side].text, counterpart);
  const isNew = side === 'after';
  const locators = pair.locators();
  return {
    kind: 'syntax',
    where: describe(owner),
    context: isOfElement(flaw) ? '' : describe(owner),
    summary: SUMMARIES[flaw.kind][isNew ? 0 : 1],
    before: isNew ? sound : flawed,
    after: isNew ? flawed : sound,
    spot: isNew && counterpart ? locators.before.spotOf(counterpart) : locators[side].spotOf(owner),
    patches,
  };
}

/** The markup with and without the flaw. */
function spellings(
  { flaw, side, at, length, owner }: PlacedFlaw,
  form: string,
  counterpart: Piece | undefined,
): { sound: string | null; flawed: string; patches: Patch[] } {
  const endTag = `</${flaw.name}>`;
  const [only, ...others] = owner.children;
  // The content of a block differs from page to page, and would make one lost tag many changes.
  const content = !only ? '' : others.length === 0 && !only.isElement && only.source.length <= 40 ? only.source : '…';
  const sound = owner.head + content + endTag;
  const cut = (start: number, end: number): Patch[] => [{ side, start, end, text: '' }];
  switch (flaw.kind) {
    case 'unclosed': {
      const patches = owner.closesItself ? cut(owner.end - 2, owner.end - 1) : cut(owner.innerEnd, owner.end);
      return { sound, flawed: owner.head + content, patches };
    }
    case 'unopened':
      return { sound, flawed: content + endTag, patches: cut(owner.start, owner.headEnd) };
    case 'self-closed': {
      const { end = 0, closesItself = false } = counterpart ?? {};
      const patches = closesItself ? [{ side: otherSide(side), start: end - 2, end, text: `>${endTag}` }] : [];
      return { sound, flawed: `${owner.head.slice(0, -1)}/>`, patches };
    }
    case 'stray':
      return { sound: null, flawed: endTag, patches: [insertion(side, form, at, endTag)] };
    case 'cdata': {
      const text = clip(unescapePrinted(form.slice(at, Math.min(at + length, owner.innerEnd))), 200);
      const patches = [insertion(side, form, at, '<![CDATA['), insertion(side, form, at + length, ']]>')];
      return { sound: text, flawed: `<![CDATA[${text}]]>`, patches };
    }
  }
}
