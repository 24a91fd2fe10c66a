import type { ChangeKindInfo } from '../../compare/change-kinds.js';

export const CONTROL_KINDS = {
  control: {
    label: 'Control',
    namesSubject: true,
    foundIn: 'browser',
    needsInput: true,
    noRule:
      'No pattern hides what a control does. To leave a control out, name it in browser.hide or in a "remove" rule.',
  },
} satisfies Record<string, ChangeKindInfo>;
