// Tells whether a change of the markup or of a file is the source of an edit that a browser drew.

import type { Pair } from '../base/sides.js';
import { decodeOrKeep, withoutQuery } from '../base/url-paths.js';
import { collapseSpace } from '../html/dom-helpers.js';
import { unescapePrinted } from '../html/escape.js';
import type { Change, ChangeLocation } from './change.js';
import { isAttribute } from './change-subject-types-and-labels.js';

/** What a page's markup or files must have changed, if they are the source of a drawn edit. Plain data. */
export type ExpectedSource =
  | ({ type: 'text'; tag: string } & Pair<string>)
  /** `words` are those that the drawn nodes show, and those in the names of their images. */
  | { type: 'added' | 'removed'; tag: string; words: string[] }
  /** The values are hashes of the image, or their first characters. A missing image has none. */
  | ({ type: 'image'; file: string } & Partial<Pair<string>>)
  /** `classes` are the element's new ones. `properties` are the first words of those that differ, such as `margin`. */
  | { type: 'restyled'; tag: string; classes: string[]; properties: string[]; value: string };

export interface Coverage {
  /** How many equal drawn edits the change can be the source of. */
  times: number;
  /** The change's own values say all that the drawn edit does, as edited words do. A new class says less. */
  isExact: boolean;
  /** Of several possible sources, the one at the least distance is taken. */
  distance: number;
}

export const splitIntoWords = (text: string): string[] => text.match(/[\p{L}\p{N}]+|\p{Sc}/gu) ?? [];

/** The tag and classes of the last element in a location's selector, such as `main.wide p#top.note`. */
function parseElement({ element }: ChangeLocation): { tag: string; classes: string[] } {
  const step = element.replace(/\[name=.*?\]|:nth-child\(\d+\)/g, '').replace(/^.* /, '');
  return { tag: /^[^#.]*/.exec(step)?.[0] ?? '', classes: step.split('.').slice(1) };
}

const splitClasses = (value: string | null): string[] => [...new Set(value?.split(/\s+/).filter(Boolean))];

/** The words of added or removed markup: those of each text, and those of the attributes that may be drawn. */
interface RunWords {
  texts: string[][];
  inTags: Set<string>;
}

const wordsByChange = new WeakMap<Change, RunWords>();

function readWords(change: Change): RunWords {
  const known = wordsByChange.get(change);
  if (known) return known;
  const markup = change.before ?? change.after ?? '';
  const tags = (markup.match(/<[^>]*>/g) ?? []).join('').replace(/ (?:class|id|style|title|data-[^=]*)="[^"]*"/g, '');
  const words = {
    texts: markup
      .split(/<[^>]*>?/)
      .map((text) => splitIntoWords(unescapePrinted(text)))
      .filter(({ length }) => length > 0),
    inTags: new Set(splitIntoWords(`${unescapePrinted(tags)} ${decodeOrKeep(tags)}`)),
  };
  wordsByChange.set(change, words);
  return words;
}

/** Whether the drawn words are made up of whole texts. "Free shipping" is not "Free shipping on all orders". */
function holdsWords({ texts, inTags }: RunWords, drawnWords: string[]): boolean {
  const drawn = new Set(drawnWords);
  const inTexts = new Set(texts.filter((words) => words.every((word) => drawn.has(word))).flat());
  return drawnWords.every((word) => inTexts.has(word) || inTags.has(word));
}

/** The declarations of a `style` attribute that only one side has. */
function listEditedDeclarations({ before, after }: Change): string[] {
  const [old, now] = [before, after].map((value) => (value ?? '').split(';').map((part) => part.trim().toLowerCase()));
  return [...old.filter((one) => !now.includes(one)), ...now.filter((one) => !old.includes(one))];
}

/** Whether an attribute's value holds a URL with the file's base name. */
export const namesFile = (value: string | null, file: string): boolean => {
  const name = decodeOrKeep(withoutQuery(file)).replace(/^.*\//, '');
  const urls = decodeOrKeep(value ?? '').split(/[\s,"'()]+/);
  return name !== '' && urls.some((url) => withoutQuery(url).replace(/^.*\//, '') === name);
};

/** Undefined if the change, which is at `locations` on the page, is no such source. `drawnAt` is the drawn edit's. */
export function measureCoverage(
  expected: ExpectedSource,
  drawnAt: ChangeLocation | undefined,
  change: Change,
  locations: ChangeLocation[],
): Coverage | undefined {
  const { kind, subject, before, after } = change;
  const isElsewhere = Number(!locations.some(({ section }) => section === drawnAt?.section));
  if (expected.type === 'image') {
    if (kind === 'attribute' && namesFile(after, expected.file) && !namesFile(before, expected.file))
      return isAttribute(subject, ['src', 'srcset', 'poster', 'style'])
        ? { times: locations.length, isExact: false, distance: 0 }
        : undefined;
    if (change.file !== expected.file || (kind !== 'image' && kind !== 'asset')) return undefined;
    const isExact = expected.after
      ? !!expected.before && !!before?.includes(expected.before) && !!after?.includes(expected.after)
      : locations.some(({ traits }) => traits?.includes('asset-lost'));
    return { times: Infinity, isExact, distance: 1 };
  }
  // A value that was cut does not show all that was drawn.
  if (change.isCut && kind !== 'added' && kind !== 'removed') return undefined;

  if (expected.type === 'text') {
    if (kind !== 'text' || collapseSpace(before ?? '') !== collapseSpace(expected.before)) return undefined;
    if (collapseSpace(after ?? '') !== collapseSpace(expected.after)) return undefined;
    const times = locations.filter((location) => parseElement(location).tag === expected.tag).length;
    return { times, isExact: true, distance: isElsewhere };
  }

  if (expected.type === 'restyled') {
    if (subject.type !== 'attribute' || subject.tag !== expected.tag) return undefined;
    const classes = expected.classes.join();
    if (subject.attribute === 'class') {
      // An element that has no class now is told from all others of its tag by the classes that it had.
      const hadClasses = drawnAt?.element === [expected.tag, ...splitClasses(before)].join('.');
      const isSameElement = splitClasses(after).join('.') === expected.classes.join('.') && (!!classes || hadClasses);
      return isSameElement
        ? { times: locations.length, isExact: false, distance: 4 + 2 * Number(!hadClasses) + isElsewhere }
        : undefined;
    }
    if (subject.attribute !== 'style') return undefined;
    const edited = listEditedDeclarations(change);
    const setsProperty = (name: string): boolean => edited.some((declaration) => declaration.startsWith(name));
    if (expected.properties.length === 0 || !expected.properties.every(setsProperty)) return undefined;
    const times = locations.filter((location) => parseElement(location).classes.join() === classes).length;
    return { times, isExact: false, distance: 2 * Number(!after?.includes(expected.value)) + isElsewhere };
  }

  if (kind !== expected.type || subject.type === 'wrapper') return undefined;
  const words = readWords(change);
  if (!holdsWords(words, expected.words)) return undefined;
  const tags = (before ?? after ?? '').match(/(?<=<)[^\s/>]+/g)?.filter((tag) => tag === expected.tag).length ?? 0;
  // Bare text is drawn under the name of its parent.
  const isBareText = expected.words.length > 0 && 'tag' in subject && subject.tag === expected.tag;
  const times = locations.length * (tags + (isBareText ? words.texts.length : 0));
  // Without words, any element of that tag fits.
  return {
    times,
    isExact: kind === 'removed' && expected.words.length > 0,
    distance: words.texts.length + isElsewhere / 2,
  };
}
