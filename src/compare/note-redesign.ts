// Recognises a page that has a new design. Most of its edits then only rebuild what was there, so each edit notes what
// the page as a whole has really lost or gained by it.

import { groupBy } from '../base/group-by.js';
import { bothSides, type Pair, type SideName } from '../base/sides.js';
import { collapseSpace } from '../html/dom-helpers.js';
import { type ChangeTrait, type Edit, WHOLE_PAGE } from './change.js';
import { type ContentItem, describeKind, listContent, toAttributeItem, toTextItem } from './list-page-content.js';

/** Renamed classes alone, or one new block, are no redesign. */
const MIN_EDITS = { all: 12, ofClasses: 3, ofElements: 4 };
/** Of the kinds of element that either version has, told by tag and classes. */
const MIN_SHARE_OF_KINDS_CHANGED = 1 / 6;
/** Of the texts that the page keeps, so many now stand within other elements. */
const MIN_SHARE_OF_TEXTS_RENESTED = 2 / 3;
/** With fewer of its texts kept, the page is another page. */
const MIN_SHARE_OF_TEXTS_KEPT = 1 / 3;

const STYLESHEET = /<link [^>]*rel="stylesheet"/gi;
const FIELD = /<(?:form|input|select|textarea|button)[ />]/;
const ICON_BUTTON = /<button (?![^>]*type="submit")[^>]*aria-label="[^>]*>(?:<(?!\/?button)[^>]*>)*<\/button>/g;

const listElementKinds = (markup: string): Set<string> =>
  new Set(
    Array.from(markup.matchAll(/<([a-z][^\s/>]*)([^>]*)>/g), ([, tag, attributes]) => describeKind(tag, attributes)),
  );

function isRebuilt(edits: Edit[], pages: Pair<string>): boolean {
  if (edits.length < MIN_EDITS.all) return false;
  const ofElements = edits.filter(({ kind }) => /^(?:added|removed|element)$/.test(kind));
  if (ofElements.length < MIN_EDITS.ofElements) return false;
  const ofClasses = edits.filter(({ subject }) => subject.type === 'attribute' && subject.attribute === 'class');
  if (ofClasses.length < MIN_EDITS.ofClasses) return false;
  const { before, after } = bothSides((side) => listElementKinds(pages[side]));
  const shared = [...before].filter((kind) => after.has(kind)).length;
  return 1 - shared / (before.size + after.size - shared) >= MIN_SHARE_OF_KINDS_CHANGED;
}

function areTextsNestedAnew(content: Pair<ContentItem[]>): boolean {
  const texts = content.before.filter(({ nesting }) => nesting !== undefined);
  const now = groupBy(content.after, ({ key }) => key);
  const kept = texts.filter(({ key }) => now.has(key));
  const places = new Set(content.after.map(({ key, nesting }) => `${nesting} ${key}`));
  const renested = kept.filter(({ key, nesting }) => !places.has(`${nesting} ${key}`));
  return (
    kept.length >= MIN_SHARE_OF_TEXTS_KEPT * texts.length &&
    renested.length >= MIN_SHARE_OF_TEXTS_RENESTED * kept.length
  );
}

/** For each key, the labels of the items that `others` lacks, or has less often. */
function findMissing(items: ContentItem[], others: ContentItem[]): Map<string, ContentItem[]> {
  const identify = ({ key, label }: ContentItem): string => `${key}\0${label}`;
  const known = groupBy(others, identify);
  const countLinked = (same: ContentItem[]): number => same.filter(({ isLinked }) => isLinked).length;
  const missing = [...groupBy(items, identify)].flatMap(([identity, same]) => {
    const [[item], kept] = [same, known.get(identity) ?? []];
    if (kept.length === 0) return [{ ...item, isLinked: undefined }];
    if (!item.isCounted || kept.length >= same.length) return [];
    // If the menu no longer has "About", the heading "About" is not what is gone.
    const lostLinks = countLinked(same) - countLinked(kept);
    const isLinked = lostLinks <= 0 ? false : lostLinks >= same.length - kept.length || undefined;
    return [{ ...item, isLinked, label: `${item.label} (${same.length - kept.length} of ${same.length})` }];
  });
  return groupBy(missing, ({ key }) => key);
}

function listEditedContent({ kind, subject }: Edit, value: string | null): ContentItem[] {
  if (value === null) return [];
  if (kind === 'text') return [toTextItem(collapseSpace(value))];
  if (subject.type === 'attribute') return [toAttributeItem(subject.tag, subject.attribute, value) ?? []].flat();
  return kind === 'added' || kind === 'removed' ? listContent(value) : [];
}

/** Of what an edit removes or adds, that which the other version of the page lacks. */
function listMissingLabels(edit: Edit, side: SideName, missing: Map<string, ContentItem[]>): string[] {
  const hasWholeLinks = edit.subject.type === 'element' && edit.kind !== 'text';
  const labels = listEditedContent(edit, edit[side]).flatMap(({ key, label, isLinked }) =>
    (missing.get(key) ?? []).filter(
      (item) => !hasWholeLinks || (item.isCounted ? item.isLinked !== !isLinked : item.label === label),
    ),
  );
  return [...new Set(labels.map(({ label }) => label))];
}

/** `pages` are the normal forms. Gives the edits as they are, unless the page has a new design. */
export function noteRedesign(edits: Edit[], pages: Pair<string>): Edit[] {
  if (!isRebuilt(edits, pages)) return edits;
  const content = bothSides((side) => listContent(pages[side]));
  if (!areTextsNestedAnew(content)) return edits;
  const missing = {
    before: findMissing(content.before, content.after),
    after: findMissing(content.after, content.before),
  };

  const keptKeys = new Set(content.after.map(({ key }) => key));
  const count = (side: SideName, pattern: RegExp): number => pages[side].match(pattern)?.length ?? 0;
  const keepsStylesheets = count('after', STYLESHEET) >= count('before', STYLESHEET);
  const keepsOutline = [/<main[ >]/, /<h1[ >]/, /<title[ >]/].every(
    (tag) => count('after', tag) >= count('before', tag),
  );
  const listLostTexts = (markup: string): boolean[] =>
    listContent(markup).flatMap(({ key, isCounted }) => (isCounted ? [!keptKeys.has(key)] : []));
  /** Whether what looks like a loss in one edit is made up for elsewhere on the page. */
  const isMadeUpFor = (trait: ChangeTrait, removed: string): boolean => {
    if (trait === 'stylesheet-lost') return keepsStylesheets;
    // The buttons that open a menu are the design's own. They are listed with what is gone.
    if (trait === 'form-lost') return removed.includes('</') && !FIELD.test(removed.replace(ICON_BUTTON, ''));
    if (trait !== 'content-lost' || !keepsOutline) return false;
    const texts = listLostTexts(removed);
    const headings = listLostTexts(removed.match(/<(h1|title)[ >].*?<\/\1>/gs)?.join('') ?? '');
    return !headings.includes(true) && 2 * texts.filter(Boolean).length < Math.max(1, texts.length);
  };
  return edits.map((edit) => {
    const { before: lost, after: gained } = bothSides((side) => listMissingLabels(edit, side, missing[side]));
    return {
      ...edit,
      traits: edit.traits?.filter((trait) => !isMadeUpFor(trait, edit.before ?? '')),
      spot: { ...(edit.spot ?? WHOLE_PAGE), redesign: { lost, gained } },
    };
  });
}
