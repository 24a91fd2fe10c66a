import type { Comparison } from '../compare/compare-pages.js';

export const VIEWPORTS = ['1280x800', '390x844'];

export const settingsOf = ({ browser }: Comparison): NonNullable<Comparison['browser']> =>
  browser ?? { viewports: VIEWPORTS, waitFor: [], hide: [] };
