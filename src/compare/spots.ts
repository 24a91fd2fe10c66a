// Says where on a page an edit is, in the words by which a person would know the place again.

import { groupBy } from '../base/group-by.js';
import { contentHash } from '../base/hash.js';
import { once } from '../base/on-demand.js';
import { clip } from '../base/text.js';
import { RAW_TEXT } from '../html/elements.js';
import { unescapePrinted } from '../html/escape.js';
import { collapseSpace } from '../html/nodes.js';
import type { Spot } from './change.js';
import { attributesOf, describe } from './edit-context.js';
import { Headings } from './headings.js';
import { closest, lastStartingBefore, type Outline, type Piece } from './outline.js';

const LANDMARK = /^(?:aside|footer|head|header|nav)$/;
const ITEM = /^(?:article|dd|details|fieldset|figure|li|tr)$/;
const LABEL_LENGTH = 40;

/** How many nodes like it come before a piece: under the same heading and label, and on the whole page. */
interface Ordinals {
  inPlace: number;
  onPage: number;
}

const isCell = ({ name }: Piece): boolean => name === 'td' || name === 'th';

export function toLabel(text: string): string {
  return clip(collapseSpace(text.slice(0, 400)), LABEL_LENGTH);
}

export function fingerprint(...parts: unknown[]): string {
  return contentHash(JSON.stringify(parts)).slice(0, 8);
}

/**
 * Users keep spots in `accepted.yaml`, so what goes into one must not change. It holds no position on the page, which
 * any new paragraph would shift, but a count of the like nodes under the same heading and label.
 */
export class Locator {
  private readonly ordinals = new Map<Piece, Ordinals>();
  private readonly byText = new Map<number, Map<string, Piece[]>>();
  private readonly likes = new Map<Piece, Map<string, Piece[]>>();
  private readonly headings = once(() => new Headings(this.outline));
  private readonly labels = new Map<Piece, string>();

  constructor(private readonly outline: Outline) {}

  /** `spacing` is that of the words around the edit, which its id leaves out. */
  spotOf(piece: Piece, spacing = ''): Spot {
    return this.toSpot(piece, piece.start, [spacing]);
  }

  /** For nodes that are new in `parent`. */
  spotAfter(previous: Piece | undefined, parent: Piece, spacing: string): Spot {
    if (!previous) return this.toSpot(parent, parent.headEnd, [spacing]);
    // The words of a lone block, such as the page's `main`, would tie the place to whatever it holds today.
    const isOneOfMany = !previous.isElement || this.hasLikes(previous);
    const words = isOneOfMany && [firstWords(previous), this.ordinalsOf(previous).inPlace];
    return this.toSpot(parent, previous.end, [spacing, describe(previous), words]);
  }

  private toSpot(piece: Piece, at: number, details: unknown[]): Spot {
    const { inPlace, onPage } = this.ordinalsOf(piece);
    return {
      section: this.sectionOf(piece, at),
      item: this.itemOf(piece),
      element: elementOf(piece),
      node: fingerprint(ownText(piece), firstWords(piece), onPage).slice(0, 6),
      detail: fingerprint(ownText(piece), inPlace, ...details),
    };
  }

  private ordinalsOf(piece: Piece): Ordinals {
    if (!this.ordinals.has(piece)) {
      const twins = this.twinsOf(piece);
      const counts = new Map<string, number>();
      const count = (...key: string[]): number => {
        const earlier = counts.get(key.join('\0')) ?? 0;
        counts.set(key.join('\0'), earlier + 1);
        return earlier;
      };
      for (const twin of twins.length > 1 ? twins : []) {
        const element = elementOf(twin);
        const inPlace = count(this.sectionOf(twin, twin.start), this.itemOf(twin), element);
        this.ordinals.set(twin, { inPlace, onPage: count(firstWords(twin), element) });
      }
    }
    return this.ordinals.get(piece) ?? { inPlace: 0, onPage: 0 };
  }

  /** Only texts of the same length are compared, so one edit does not cost a look at every node. */
  private twinsOf(piece: Piece): Piece[] {
    const own = ownText(piece);
    const byText =
      this.byText.get(own.length) ??
      groupBy(
        this.outline.pieces((_, length) => length === own.length),
        ownText,
      );
    this.byText.set(own.length, byText);
    return byText.get(own) ?? [];
  }

  /** The last heading that still rules, or else the part of the template that the piece is in. */
  private sectionOf(piece: Piece, at: number): string {
    const landmark = closest(piece, ({ name }) => LANDMARK.test(name));
    const heading = this.headings().at(at);
    if (!heading || (landmark && heading.start < landmark.start)) return landmark?.name ?? '';
    const label = this.labels.get(heading) ?? toLabel(unescapePrinted(heading.source.replace(/<[^>]*>/g, '')));
    this.labels.set(heading, label);
    return label;
  }

  /** The first words of the row, card or entry that holds the piece. */
  private itemOf(piece: Piece): string {
    const labels: string[] = [];
    for (let holder: Piece | undefined = piece; holder?.parent && labels.length < 2; holder = holder.parent) {
      if (LANDMARK.test(holder.name)) break;
      const isItem = ITEM.test(holder.name);
      // An element with no class may be a part of the layout, whose first words are anything.
      const isRepeated = !isCell(holder) && (labels.length === 0 || holder.attributeText) && this.hasLikes(holder);
      if (!isItem && !isRepeated) continue;
      const label = firstWords(holder.name === 'dd' ? termOf(holder) : holder, piece);
      if (label && label !== labels[0]) labels.unshift(label);
      if (isItem && labels.length > 0) break;
    }
    return labels.join(', ');
  }

  private hasLikes(element: Piece): boolean {
    if (!element.isElement || !element.parent) return false;
    const kindOf = (piece: Piece): string => `${piece.name} ${/ class="([^ "]*)/.exec(piece.head)?.[1]}`;
    const kinds = this.likes.get(element.parent) ?? groupBy(element.parent.children, kindOf);
    this.likes.set(element.parent, kinds);
    return (kinds.get(kindOf(element))?.length ?? 0) > 1;
  }
}

const ownText = ({ form, start, headEnd }: Piece): string => form.slice(start, headEnd);

function termOf(definition: Piece): Piece {
  const siblings = definition.parent?.children ?? [];
  let index = lastStartingBefore(siblings, definition.start);
  while (index >= 0 && siblings[index].name !== 'dt') index--;
  return siblings[index] ?? definition;
}

function firstWords(piece: Piece, edited?: Piece): string {
  if (piece.name === '#text')
    return piece !== edited && /[\p{L}\p{N}]/u.test(piece.source) ? toLabel(unescapePrinted(piece.source)) : '';
  if (RAW_TEXT.has(piece.name)) return '';
  for (const child of piece.children) {
    const words = firstWords(child, edited);
    if (words) return words;
  }
  return '';
}

/** The element with its column or field, after the nearest one above it that has a name. */
function elementOf(piece: Piece): string {
  const element = closest(piece, ({ isElement }) => isElement);
  if (!element) return '';
  const step = (one: Piece): string => {
    const field = /^(?:button|input|meta|select|textarea)$/.test(one.name) && attributesOf(one)?.get('name');
    const column = isCell(one) && lastStartingBefore(one.parent?.children ?? [], one.start) + 2;
    return (
      clip(describe(one), 60) + (field ? `[name=${clip(field, 60)}]` : '') + (column ? `:nth-child(${column})` : '')
    );
  };
  const isNamed = (one: Piece): boolean =>
    isCell(one) || LANDMARK.test(one.name) || one.name === 'select' || / (?:id|class)="/.test(one.head);
  const named = closest(element, (one) => one.name === 'body' || isNamed(one));
  return named && named !== element && named.name !== 'body' ? `${step(named)} ${step(element)}` : step(element);
}
