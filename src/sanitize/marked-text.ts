// Marks keep their places while a tree is printed and patterns rewrite the text, which itself never shows them.

import type { Element, Text } from 'domhandler';
import { commonPrefixLength, commonSuffixLength } from '../base/text.js';
import { escapeText } from '../html/escape.js';
import { isFlaw, type Mark } from '../html/marks.js';

export interface MarkedText {
  text: string;
  /** In the order of the text. */
  marks: Mark[];
}

/** An element's marks lie on the first letter of its name. */
export function placeElementMarks(element: Element, tagStart: number, into: Mark[]): void {
  for (const { what } of element.marks ?? []) into.push({ what, at: tagStart + 1, length: 1 });
}

export function placeTextMarks({ data, marks = [] }: Text, start: number, printed: string, into: Mark[]): void {
  const printedLength = (from: number, to: number): number => escapeText(data.slice(from, to)).length;
  let [position, offset] = [0, 0];
  for (const { what, at, length } of marks.toSorted((a, b) => a.at - b.at)) {
    offset = at >= data.length ? printed.length : Math.min(printed.length, offset + printedLength(position, at));
    position = at;
    into.push({ what, at: start + offset, length: Math.min(printedLength(at, at + length), printed.length - offset) });
  }
}

interface Cut {
  start: number;
  end: number;
  /** How long the text is that stands in its place. */
  length: number;
  /** Marks strictly within this range are hidden. */
  hides: [number, number];
  seams: ('start' | 'end')[];
}

/** A group this long that is written back is a part of the page that the rule keeps. */
const KEPT_GROUP_LENGTH = 20;

/** What one pass over a text replaced in it, from its start to its end. */
export class Rewriting {
  private readonly cuts: Cut[] = [];

  constructor(private readonly text: string) {}

  /** Takes out a range without hiding anything. */
  skip(start: number, end: number): void {
    this.cuts.push({ start, end, length: 0, hides: [0, 0], seams: [] });
  }

  /** What the replacement repeats of the old text, at its ends or as one of the `groups`, is not hidden. */
  replace(at: number, found: string, replacement: string, groups: (string | undefined)[] = []): void {
    if (found === replacement) return;
    const kept = groups.find(
      (group) => group && group.length >= KEPT_GROUP_LENGTH && found.includes(group) && replacement.includes(group),
    );
    if (kept) {
      const [old, now] = [found.indexOf(kept), replacement.indexOf(kept)];
      const others = groups.filter((group) => group !== kept);
      this.replace(at, found.slice(0, old), replacement.slice(0, now), others);
      this.replace(
        at + old + kept.length,
        found.slice(old + kept.length),
        replacement.slice(now + kept.length),
        others,
      );
      return;
    }
    const head = commonPrefixLength(found, replacement);
    const tail = commonSuffixLength(found.slice(head), replacement.slice(head));
    const [start, end] = [at + head, at + found.length - tail];
    const length = replacement.length - head - tail;
    // The `<` of the next tag is easily taken for a part that stayed.
    const hides: Cut['hides'] = [Math.max(at, start - 2), Math.min(at + found.length, end + 2)];
    this.cuts.push({ start, end, length, hides, seams: this.seamsOf(start, end, length) });
  }

  apply(marks: Mark[]): Mark[] {
    if (this.cuts.length === 0) return marks;
    const moved: Mark[] = [];
    let next = 0;
    let shift = 0;
    for (const { start, end, length, hides, seams } of this.cuts) {
      for (; next < marks.length && marks[next].at < end; next++) {
        const mark = marks[next];
        const isCovered = mark.at >= start && mark.at + mark.length <= end;
        const isHidden = mark.length > 0 ? isCovered && hides[1] > 0 : mark.at > hides[0] && mark.at < hides[1];
        if (!isHidden || (!isFlaw(mark.what) && !isCovered))
          moved.push({ ...mark, at: Math.min(mark.at, start) + shift });
      }
      while (next < marks.length && marks[next].length === 0 && isFlaw(marks[next].what) && marks[next].at < hides[1])
        next++;
      for (const side of seams)
        moved.push({ what: 'seam', at: start + shift + (side === 'end' ? length : 0), length: 0 });
      shift += length - (end - start);
    }
    for (; next < marks.length; next++) moved.push({ ...marks[next], at: marks[next].at + shift });
    return moved;
  }

  /** A masked value leaves the spaces around it to be compared. A lost tag or space does not. */
  private seamsOf(start: number, end: number, length: number): Cut['seams'] {
    const removed = this.text.slice(start, end);
    if (/[<>]/.test(removed)) return ['start', 'end'];
    const isLost = (edge: RegExp): boolean => (removed !== '' && length === 0) || edge.test(removed);
    const seams: Cut['seams'] = [];
    if (this.text[start - 1] === '>' && isLost(/^\s/)) seams.push('start');
    if (this.text[end] === '<' && isLost(/\s$/)) seams.push('end');
    return seams;
  }
}
