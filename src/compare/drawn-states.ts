/** The states in which a page is drawn besides at rest, each with the words that open a change's title. */
export const STATE_NAMES = {
  hover: 'On hover',
  focus: 'On focus',
  dark: 'In dark mode',
  print: 'In print',
  scrolled: 'When scrolled',
} as const;

export type DrawnState = keyof typeof STATE_NAMES;
