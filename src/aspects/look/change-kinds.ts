import type { ChangeKindInfo } from '../../compare/change-kinds.js';

export const LOOK_KINDS = {
  look: {
    label: 'Look',
    namesSubject: true,
    foundIn: 'browser',
    noRule:
      'No pattern hides how a page is drawn. To leave an element out, name it in browser.hide or in a "remove" rule.',
  },
} satisfies Record<string, ChangeKindInfo>;
