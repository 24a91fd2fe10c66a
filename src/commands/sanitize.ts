import { collectRules } from '../config/collect-rules.js';
import { validate } from '../config/fields.js';
import { type Layer, presetLayer } from '../config/layers.js';
import { configSchema } from '../config/schema.js';
import { parsePage } from '../html/parse.js';
import { normalize } from '../sanitize/normalize.js';
import { rulesFor } from '../sanitize/scope.js';
import { checkMarkup } from '../views/options.js';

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
  const presets = rulesLayer.data.settings?.preset?.map((name) => presetLayer(name, quiet)) ?? [];
  return normalize(parsePage(html).root, rulesFor(collectRules([rulesLayer, ...presets], 'after'), path)).text;
}
