import { decodePage, detectContentKind } from '../site/decode-body.js';
import { isFailure, type Page } from '../site/page-and-failure-types.js';

const CMS_MARKERS: [name: string, preset: string, character: RegExp][] = [
  [
    'WordPress',
    'wordpress',
    /<meta[^>]*content=["']WordPress\b|<(?:link|script)[^>]*\/wp-(?:content|includes|json)\//i,
  ],
  ['MediaWiki', 'mediawiki', /<meta[^>]*content=["']MediaWiki\b/i],
  [
    'Drupal',
    'drupal-strict',
    /<meta[^>]*content=["']Drupal\b|<[^>]*\sdata-drupal-[\w-]+=|jQuery\.extend\(Drupal\.settings/i,
  ],
];

/** Advice to use a preset, if the pages come from a CMS whose preset is not in use. */
export function suggestPreset(pages: Page[], presets: string[], configFile = 'the config'): string | undefined {
  const texts = pages.flatMap((page) =>
    isFailure(page) || detectContentKind(page) !== 'html' ? [] : [decodePage(page)],
  );
  const [name, preset] = CMS_MARKERS.find(([, , character]) => texts.some((text) => character.test(text))) ?? [];
  // `drupal` hides what `drupal-strict` does, and more.
  if (!preset || presets.includes(preset) || presets.includes(preset.replace(/-strict$/, ''))) return undefined;
  return `This looks like ${name}. To hide its usual noise, add "preset: ${preset}" under "settings" in ${configFile}.`;
}
