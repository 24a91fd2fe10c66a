// The data that a scan for damage reads from a drawn page. Elements are named by their index in that scan.

import type { Box } from './drawn-page-types.js';

export type Rgb = number[];

/** The colours as they are drawn. Over an image or under a filter, background and contrast are unknown. */
export interface TextColours {
  text: Rgb;
  background?: Rgb;
  contrast?: number;
  /** The text's own colour is transparent. */
  isClear?: boolean;
}

/** Why a text cannot be read, or a control cannot be used. */
export interface Fault {
  kind: 'contrast' | 'transparent' | 'no-size' | 'clipped' | 'off-page' | 'overlap' | 'covered' | 'no-clicks';
  /** The element that does the harm, such as the one that clips or covers. */
  culprit?: number;
  /** For a text that is cut off: the share of it that still shows. */
  shown?: number;
}

/** The state of one text or control. */
export interface Inspection {
  target: number;
  element: number;
  fault?: Fault;
  /** It is out of sight or out of use by design, so it is neither sound nor at fault. */
  isExempt?: boolean;
  /** Its styles ask for an ellipsis where it is too long. */
  hasEllipsis?: boolean;
  colours?: TextColours;
  /** The name and classes of the fault's culprit. */
  culpritLabel?: string;
}

export interface TargetName {
  label: string;
  words: string;
  isControl: boolean;
}

export interface PageCondition {
  isBlank: boolean;
  openDialogs: number;
  scrollsDown: boolean;
  /** The element that keeps a visitor from scrolling to the rest of the page. */
  lockedBy?: number;
  /** How many pixels the page scrolls sideways, and the element that sticks out the most. */
  excessWidth: number;
  widest?: number;
}

export interface ScannedElement {
  /** The name with its classes, such as `p.note`. */
  label: string;
  id: string;
  words: string;
  box: Box;
  /** Its index among the drawn nodes that were last read, or -1. */
  position: number;
}
