import type { SettingsInput } from '../aspects/aspect.js';
import type { Comparison } from '../compare/compare-pages.js';
import { readAllowlist } from '../subresources/host-allowlist-and-excludes.js';

const VIEWPORTS = ['1280x800', '390x844'];

export const getBrowserSettings = ({ browser }: Comparison): NonNullable<Comparison['browser']> =>
  browser ?? { viewports: VIEWPORTS, waitFor: [], hide: [] };

/** Shared by `look` and `render`, which both open pages in the browser. */
export function readBrowserSettings(input: SettingsInput): Pick<Comparison, 'assets' | 'browser'> {
  const sections = input.layers.flatMap(({ browser }) => browser ?? []);
  return {
    assets: readAllowlist(input),
    browser: {
      viewports: sections.find(({ viewports }) => viewports)?.viewports ?? VIEWPORTS,
      waitFor: sections.flatMap(({ wait_for = [] }) => wait_for),
      hide: sections.flatMap(({ hide = [] }) => hide),
    },
  };
}
