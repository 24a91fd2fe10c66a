// Keeps the offsets of marks right while a tree is printed and patterns rewrite the text. Marks are listed beside the
// text and never appear in it.

import type { Element, Text } from 'domhandler';
import { commonPrefixLength, commonSuffixLength } from '../base/text-helpers.js';
import { isMarkupError, type SourceMark } from '../html/error-and-whitespace-marks.js';
import { escapeText } from '../html/escape.js';

export interface MarkedText {
  text: string;
  /** Sorted by offset. */
  marks: SourceMark[];
}

/** An element's marks lie on the first letter of its name. */
export function placeElementMarks(element: Element, tagStart: number, placedMarks: SourceMark[]): void {
  for (const { what } of element.marks ?? []) placedMarks.push({ what, at: tagStart + 1, length: 1 });
}

export function placeTextMarks(
  { data, marks = [] }: Text,
  start: number,
  printed: string,
  placedMarks: SourceMark[],
): void {
  const printedLength = (from: number, to: number): number => escapeText(data.slice(from, to)).length;
  let [position, offset] = [0, 0];
  for (const { what, at, length } of marks.toSorted((a, b) => a.at - b.at)) {
    offset = at >= data.length ? printed.length : Math.min(printed.length, offset + printedLength(position, at));
    position = at;
    placedMarks.push({
      what,
      at: start + offset,
      length: Math.min(printedLength(at, at + length), printed.length - offset),
    });
  }
}

interface ReplacedRange {
  start: number;
  end: number;
  /** The length of the replacement. */
  length: number;
  /** Marks strictly within this range are dropped with the replaced text. */
  hides: [number, number];
  seams: ('start' | 'end')[];
}

/** A captured group this long that the substitute repeats counts as kept content, so its marks stay. */
const MIN_KEPT_GROUP_LENGTH = 20;

/** Records the replacements of one pass over a text, from start to end, and then moves the text's marks to match. */
export class ReplacementLog {
  private readonly ranges: ReplacedRange[] = [];

  constructor(private readonly text: string) {}

  /** Records a removed range whose markup errors must still be compared. */
  skip(start: number, end: number): void {
    this.ranges.push({ start, end, length: 0, hides: [0, 0], seams: [] });
  }

  /** Records a replacement. Old text that it repeats, at its ends or as one of the `groups`, keeps its marks. */
  replace(at: number, found: string, replacement: string, groups: (string | undefined)[] = []): void {
    if (found === replacement) return;
    const kept = groups.find(
      (group) => group && group.length >= MIN_KEPT_GROUP_LENGTH && found.includes(group) && replacement.includes(group),
    );
    if (kept) {
      const [startInFound, startInReplacement] = [found.indexOf(kept), replacement.indexOf(kept)];
      const otherGroups = groups.filter((group) => group !== kept);
      this.replace(at, found.slice(0, startInFound), replacement.slice(0, startInReplacement), otherGroups);
      this.replace(
        at + startInFound + kept.length,
        found.slice(startInFound + kept.length),
        replacement.slice(startInReplacement + kept.length),
        otherGroups,
      );
      return;
    }
    const prefixLength = commonPrefixLength(found, replacement);
    const suffixLength = commonSuffixLength(found.slice(prefixLength), replacement.slice(prefixLength));
    const [start, end] = [at + prefixLength, at + found.length - suffixLength];
    const length = replacement.length - prefixLength - suffixLength;
    // The range is widened, as the `<` of a removed tag and that of the next tag look like a common prefix or suffix.
    const hides: ReplacedRange['hides'] = [Math.max(at, start - 2), Math.min(at + found.length, end + 2)];
    this.ranges.push({ start, end, length, hides, seams: this.findSeams(start, end, length) });
  }

  apply(marks: SourceMark[]): SourceMark[] {
    if (this.ranges.length === 0) return marks;
    const moved: SourceMark[] = [];
    let next = 0;
    let shift = 0;
    for (const { start, end, length, hides, seams } of this.ranges) {
      for (; next < marks.length && marks[next].at < end; next++) {
        const mark = marks[next];
        const isCovered = mark.at >= start && mark.at + mark.length <= end;
        const isHidden = mark.length > 0 ? isCovered && hides[1] > 0 : mark.at > hides[0] && mark.at < hides[1];
        if (!isHidden || (!isMarkupError(mark.what) && !isCovered))
          moved.push({ ...mark, at: Math.min(mark.at, start) + shift });
      }
      while (
        next < marks.length &&
        marks[next].length === 0 &&
        isMarkupError(marks[next].what) &&
        marks[next].at < hides[1]
      )
        next++;
      for (const edge of seams)
        moved.push({ what: 'seam', at: start + shift + (edge === 'end' ? length : 0), length: 0 });
      shift += length - (end - start);
    }
    for (; next < marks.length; next++) moved.push({ ...marks[next], at: marks[next].at + shift });
    return moved;
  }

  /**
   * The edges of a replacement that need a seam. White space beside a masked value is still compared; beside a removed
   * tag or space it is not.
   */
  private findSeams(start: number, end: number, length: number): ReplacedRange['seams'] {
    const removed = this.text.slice(start, end);
    if (/[<>]/.test(removed)) return ['start', 'end'];
    const isLost = (edge: RegExp): boolean => (removed !== '' && length === 0) || edge.test(removed);
    const seams: ReplacedRange['seams'] = [];
    if (this.text[start - 1] === '>' && isLost(/^\s/)) seams.push('start');
    if (this.text[end] === '<' && isLost(/\s$/)) seams.push('end');
    return seams;
  }
}
