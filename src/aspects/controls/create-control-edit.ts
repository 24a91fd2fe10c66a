import type { Control } from '../../browser/control-types.js';
import type { Edit } from '../../compare/change.js';
import type { ControlOutcome } from '../../compare/change-subject-types-and-labels.js';
import { fingerprint } from '../../compare/locate-change.js';
import { maskTokensInText } from '../../noise/mask-tokens-in-messages.js';
import type { Finding } from './judge-press.js';

const SUMMARIES: Record<ControlOutcome, string> = {
  dead: 'A control no longer works',
  throws: 'A control now throws an error',
  hangs: 'A control now keeps the page busy',
  unreadable: 'What a control shows can no longer be read or used',
  gone: 'A control is no longer shown',
  new: 'A control is newly shown',
  differs: 'A control does something else',
  looks: 'What a control shows looks different',
};

export const nameControl = ({ label, selector }: Control): string => maskTokensInText(label) || selector;

export interface ControlPlace {
  viewport: string;
  /** How many of the page's controls with this label come before it. */
  position: number;
}

/** Users keep ids and places in `accepted.yaml`, so what goes into them must never change. */
export function createControlEdit(
  { outcome, before, after }: Finding,
  control: Control,
  { viewport, position }: ControlPlace,
  pictures?: Edit['pictures'],
): Edit {
  const label = nameControl(control);
  // A broken control may have shown other words on each page, and is still one change. So those go into its place.
  const isBroken = outcome === 'dead' || outcome === 'throws';
  return {
    kind: 'control',
    subject: { type: 'control', label, selector: control.selector, outcome },
    summary: SUMMARIES[outcome],
    before,
    after,
    identity: JSON.stringify([
      outcome,
      label,
      ...(isBroken ? [control.selector, before?.split(' ')[0]] : [before]),
      after,
    ]),
    pictures,
    spot: {
      section: '',
      item: label,
      element: `${control.action} at ${viewport}`,
      node: fingerprint(control.tag, position),
      detail: fingerprint(control.tag, position),
      ...(isBroken && { content: fingerprint(before) }),
    },
  };
}
