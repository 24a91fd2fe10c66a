import * as z from 'zod';
import { SiteDiffError } from '../base/errors.js';
import { expandVariables } from '../base/expand-env-variables.js';
import type { SideName } from '../base/sides.js';
import type { LoginSettings } from '../site/site-interface.js';
import type { Layer } from './read-config-files.js';
import { isRecord, section, text, toBoolean } from './schema-building-blocks.js';
import { anyOf, caseInsensitive, toJsonSchema, withJsonSchema } from './zod-to-json-schema.js';

const loginSection = section({
  path: text.optional(),
  fields: z.record(z.string(), text.nullable(), { error: 'must hold "name: value" lines' }).optional(),
});

const loginSectionOrFalse = withJsonSchema(z.unknown(), () =>
  anyOf(
    toJsonSchema(loginSection),
    { enum: [false, 0] },
    { type: 'string', pattern: caseInsensitive('^(?:false|no|off|0)$') },
  ),
);

/** `login: false` under a side turns off the top-level login for that side. */
export const loginSchema: z.ZodType<z.output<typeof loginSection> & { isOff?: true }> = loginSectionOrFalse.transform(
  (value, context) => {
    if (!isRecord(value) && toBoolean(value) === false) return { isOff: true as const };
    const result = loginSection.safeParse(value);
    for (const { message, path } of result.error?.issues ?? []) context.addIssue({ code: 'custom', message, path });
    return result.data ?? z.NEVER;
  },
);

/** One side's login settings. The side's `path` and each of its `fields` override the top-level ones. */
export function resolveLogin(files: Layer[], side: SideName): LoginSettings | undefined {
  const blocks = [
    ...files.map(({ name, data }) => ({ place: `${name}: ${side}.login`, login: data[side]?.login })),
    ...files.map(({ name, data }) => ({ place: `${name}: login`, login: data.login })),
  ].filter(({ login }) => login);
  if (blocks.length === 0 || blocks[0].login?.isOff) return undefined;
  const { place } = blocks[0];
  const path = blocks.map(({ login }) => login?.path).find(Boolean);
  const fields: Record<string, string | null> = Object.assign(
    {},
    ...blocks.map(({ login }) => login?.fields).reverse(),
  );
  if (!path) throw new SiteDiffError(`${place}: path is missing. It names the page that has the form.`);
  if (Object.keys(fields).length === 0)
    throw new SiteDiffError(`${place}: fields is missing. It holds the form's field names with their values.`);
  const expandedPath = expandVariables(path, `${place}.path`);
  if (/^https?:/i.test(expandedPath) && !URL.canParse(expandedPath))
    throw new SiteDiffError(`${place}.path: not a valid URL`);
  const expandField = ([name, value]: [string, string | null]) => [
    name,
    expandVariables(value ?? '', `${place}.fields.${name}`),
  ];
  return { place, path: expandedPath, fields: Object.fromEntries(Object.entries(fields).map(expandField)) };
}
