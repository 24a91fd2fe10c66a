// Reports markup errors, such as a lost end tag, that only one side has and that change how a browser reads the page.

import { otherSide, type Pair, SIDES, type SideName } from '../base/sides.js';
import { clip } from '../base/text-helpers.js';
import { findSignificantErrors } from '../html/check-markup-errors-with-parse5.js';
import { isElementError, isMarkupError, type MarkupError } from '../html/error-and-whitespace-marks.js';
import { unescapePrinted } from '../html/escape.js';
import { describeNodeAsSelector, toElementSubject } from './describe-edited-element.js';
import { createInsertion, type NormalFormPatch, type UnprintedEdit } from './doctype-edits-and-diff-patches.js';
import { dropSharedErrors, type LocatedMarkupError, locateMarkupErrors } from './drop-shared-markup-errors.js';
import type { NormalFormPair } from './lazy-before-and-after-trees.js';
import type { NormalFormNode } from './sanitized-html-tree.js';

/** For each kind of error: the summary when the error is new, and the summary when it is fixed. */
const SUMMARIES: Record<MarkupError['kind'], [string, string]> = {
  unclosed: ['An end tag is lost, so the element runs on', 'A lost end tag is back'],
  unopened: ['A start tag is lost', 'A lost start tag is back'],
  'self-closed': ['A self-closed tag, which a browser leaves open', 'A self-closed tag now has its end tag'],
  stray: ['A stray end tag, which a browser acts on', 'A stray end tag is gone'],
  cdata: ['Text is put in CDATA, which a browser does not show', 'Text is no longer in CDATA'],
};

/** `isHtml` is false for a side that is served as XHTML, which browsers read as our parser does. */
export function findMarkupErrorEdits(pair: NormalFormPair, isHtml: Pair<boolean>, wordsOnly: boolean): UnprintedEdit[] {
  const hasErrors = (side: SideName): boolean =>
    isHtml[side] && pair.forms[side].marks.some(({ what }) => isMarkupError(what));
  if (!SIDES.some(hasErrors)) return [];
  if (isHtml.before === isHtml.after && pair.haveEqualTextAndMarks(({ what }) => isMarkupError(what))) return [];

  const unshared = dropSharedErrors(
    SIDES.flatMap((side) => (isHtml[side] ? locateMarkupErrors(pair, side) : [])),
    pair,
  );
  return SIDES.flatMap((side) => {
    // An error that disappeared with its element is already reported as the element's removal.
    const onSide = unshared.filter(
      (located) => located.side === side && (side === 'after' || pair.findCounterpart(located.owner)),
    );
    const errors = onSide.map(({ error }) => error);
    const significant = findSignificantErrors(pair.forms[side].source, errors, wordsOnly);
    return onSide.filter(({ error }) => significant.has(error)).map((located) => toEdit(located, pair));
  });
}

function toEdit(located: LocatedMarkupError, pair: NormalFormPair): UnprintedEdit {
  const { error, side, owner } = located;
  const counterpart = pair.findCounterpart(owner);
  const { valid, invalid, patches } = spellWithAndWithoutError(located, pair.forms[side].text, counterpart);
  const isNew = side === 'after';
  const locators = pair.locators();
  return {
    kind: 'syntax',
    subject: toElementSubject(owner),
    context: isElementError(error) ? '' : describeNodeAsSelector(owner),
    summary: SUMMARIES[error.kind][isNew ? 0 : 1],
    before: isNew ? valid : invalid,
    after: isNew ? invalid : valid,
    spot: isNew && counterpart ? locators.before.locate(counterpart) : locators[side].locate(owner),
    patches,
  };
}

/** The markup with and without the error, and the patches that show the error in the diff. */
function spellWithAndWithoutError(
  { error, side, at, length, owner }: LocatedMarkupError,
  normalForm: string,
  counterpart: NormalFormNode | undefined,
): { valid: string | null; invalid: string; patches: NormalFormPatch[] } {
  const endTag = `</${error.name}>`;
  const [only, ...others] = owner.children;
  // The content of a block differs from page to page, and would make one lost tag many changes.
  const content = !only ? '' : others.length === 0 && !only.isElement && only.source.length <= 40 ? only.source : '…';
  const valid = owner.head + content + endTag;
  const cut = (start: number, end: number): NormalFormPatch[] => [{ side, start, end, text: '' }];
  switch (error.kind) {
    case 'unclosed': {
      const patches = owner.closesItself ? cut(owner.end - 2, owner.end - 1) : cut(owner.innerEnd, owner.end);
      return { valid, invalid: owner.head + content, patches };
    }
    case 'unopened':
      return { valid, invalid: content + endTag, patches: cut(owner.start, owner.headEnd) };
    case 'self-closed': {
      const { end = 0, closesItself = false } = counterpart ?? {};
      const patches = closesItself ? [{ side: otherSide(side), start: end - 2, end, text: `>${endTag}` }] : [];
      return { valid, invalid: `${owner.head.slice(0, -1)}/>`, patches };
    }
    case 'stray':
      return { valid: null, invalid: endTag, patches: [createInsertion(side, normalForm, at, endTag)] };
    case 'cdata': {
      const text = clip(unescapePrinted(normalForm.slice(at, Math.min(at + length, owner.innerEnd))), 200);
      const patches = [
        createInsertion(side, normalForm, at, '<![CDATA['),
        createInsertion(side, normalForm, at + length, ']]>'),
      ];
      return { valid: text, invalid: `<![CDATA[${text}]]>`, patches };
    }
  }
}
