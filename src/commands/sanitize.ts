import { collectRules } from '../config/collect-rules.js';
import { type Layer, readPresetLayer } from '../config/read-config-files.js';
import { configSchema } from '../config/schema.js';
import { validate } from '../config/schema-building-blocks.js';
import { parsePage } from '../html/parse.js';
import { normalize } from '../sanitize/apply-rules-to-page.js';
import { selectRulesForPath } from '../sanitize/rules-for-path.js';
import { checkMarkup } from '../views/check-library-arguments.js';

/**
 * A page's normal form: the text that is compared. `rules` has the rule keys of the YAML config, and may name
 * presets under `settings`.
 *
 * @example
 * sanitize('<p>id-7</p>', { sanitization: [{ pattern: 'id-\\d', substitute: 'ID' }] });
 * // '<body>\n  <p>ID</p>\n</body>\n'
 */
export function sanitize(
  html: string,
  rules: Record<string, unknown> = {},
  { path = '/' }: { path?: string } = {},
): string {
  checkMarkup('sanitize', [html]);
  const quiet = (): void => {};
  const rulesLayer: Layer = { name: 'rules', origin: 'user', data: validate(configSchema, rules, 'rules') };
  const presets = rulesLayer.data.settings?.preset?.map((name) => readPresetLayer(name, quiet)) ?? [];
  return normalize(parsePage(html).root, selectRulesForPath(collectRules([rulesLayer, ...presets], 'after'), path))
    .text;
}
