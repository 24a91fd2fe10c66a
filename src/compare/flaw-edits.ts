// Flaws of markup that one side has and the other has not, as far as a browser reads the page otherwise for them.

import { otherSide, type Pair, SIDES, type SideName } from '../base/sides.js';
import { clip } from '../base/text.js';
import { flawsThatMatter } from '../html/browser-reading.js';
import { unescapePrinted } from '../html/escape.js';
import { type Flaw, isFlaw, isOfElement } from '../html/marks.js';
import { describe, elementSubject } from './edit-context.js';
import type { Piece } from './outline.js';
import type { OutlinedPair } from './outlined-pair.js';
import { type PlacedFlaw, placedFlaws, withoutShared } from './shared-flaws.js';
import { insertion, type Patch, type UnprintedEdit } from './unprinted.js';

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
    const own = unshared.filter((one) => one.side === side && (side === 'after' || pair.counterpartOf(one.owner)));
    const flaws = own.map(({ flaw }) => flaw);
    const grave = flawsThatMatter(pair.forms[side].source, flaws, wordsOnly);
    return own.filter(({ flaw }) => grave.has(flaw)).map((placed) => toEdit(placed, pair));
  });
}

function toEdit(placed: PlacedFlaw, pair: OutlinedPair): UnprintedEdit {
  const { flaw, side, owner } = placed;
  const counterpart = pair.counterpartOf(owner);
  const { sound, flawed, patches } = spellings(placed, pair.forms[side].text, counterpart);
  const isNew = side === 'after';
  const locators = pair.locators();
  return {
    kind: 'syntax',
    subject: elementSubject(owner),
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
