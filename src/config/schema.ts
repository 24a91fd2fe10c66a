import * as z from 'zod';
import { ASPECT_NAMES, READINGS } from '../aspects/table.js';
import { listFolder, packageFile } from '../base/files.js';
import { CURL_OPTIONS } from './curl-options.js';
import { journeySchema } from './journey-schema.js';
import { loginSchema } from './login-settings.js';
import { ruleKeys } from './rule-schema.js';
import {
  flag,
  isRecord,
  list,
  normalizeKeys,
  number,
  oneOf,
  pattern,
  section,
  selector,
  text,
  toBoolean,
} from './schema-building-blocks.js';
import { anyOf, type JsonSchema, oneOrMany, toJsonSchema, withJsonSchema } from './zod-to-json-schema.js';

export const PRESETS = listFolder(packageFile('presets')).map((file) => file.replace(/\.yaml$/, ''));

/** The options are checked once `${NAME}` has been read: see curl-options.ts. */
const curlOpts = withJsonSchema(
  z.preprocess(normalizeKeys, z.record(z.string(), z.unknown(), { error: 'must hold "option: value" lines' })),
  () => ({ type: 'object', properties: Object.fromEntries(CURL_OPTIONS.map((name) => [name, {}])) }),
);

const sideKeys = section({
  url: text.optional(),
  curl_opts: curlOpts.optional(),
  login: loginSchema.optional(),
  ...ruleKeys,
});

const side = withJsonSchema(
  z.preprocess((value) => (typeof value === 'string' ? { url: value } : value), sideKeys),
  () => anyOf({ type: 'string' }, toJsonSchema(sideKeys)),
);

const reportUrl = text.transform((url) => (toBoolean(url) === false ? false : url));

const sitemap = list(text).transform((items) => items.map(toBoolean).filter(Boolean) as (string | true)[]);

const followQueries = list(text).transform((items): boolean | string[] => {
  const [first] = items.map(toBoolean);
  return items.length === 1 && typeof first === 'boolean'
    ? first
    : items.flatMap((item) => item.split(/\s*,\s*/)).filter(Boolean);
});

const COMPARE_NAMES = [...new Set([...READINGS, ...ASPECT_NAMES, 'all'] as const)];
const ANY_COMPARE_NAME = `(?:${COMPARE_NAMES.join('|')})`;

const compareNames = withJsonSchema(
  z.preprocess(
    (value) => [value].flat().flatMap((item) => (typeof item === 'string' ? item.trim().split(/\s*,\s*|\s+/) : [item])),
    z.array(oneOf(COMPARE_NAMES)).min(1, { error: 'names nothing to compare' }),
  ),
  () =>
    oneOrMany(
      anyOf(
        { enum: COMPARE_NAMES },
        { type: 'string', pattern: `^ *${ANY_COMPARE_NAME}(?:(?: *, *| +)${ANY_COMPARE_NAME})* *$` },
      ),
    ),
);

const host = text
  .refine((value) => /^(?:[^\s/:@?#*]+|\[[\da-f:]+\])(?::\d+)?$/i.test(value) && URL.canParse(`http://${value}`), {
    error: ({ input }) => `"${input}" must be a host or a host:port, such as cdn.example.com`,
  })
  .transform((value) => new URL(`http://${value}`).hostname + (/:\d+$/.exec(value)?.[0] ?? ''));

const headerName = text
  .refine((value) => /^[\w-]+(?: \S+)?$/.test(value), {
    error: ({ input }) => `"${input}" is not the name of a header`,
  })
  .transform((value) => value.toLowerCase());

const headerChoice = section({ add: list(headerName).optional(), drop: list(headerName).optional() });

/** `{add, drop}`, or a list in which a minus drops a name. */
const responseHeaders = withJsonSchema(
  z.preprocess((value) => {
    if (isRecord(value)) return value;
    const names = [value].flat().map(String);
    return {
      add: names.filter((name) => !/^[-!]/.test(name)).map((name) => name.replace(/^\+/, '')),
      drop: names.filter((name) => /^[-!]/.test(name)).map((name) => name.slice(1)),
    };
  }, headerChoice),
  () => anyOf(toJsonSchema(headerChoice), oneOrMany({ type: 'string' })),
);

const viewport = text
  .transform((value) => value.toLowerCase().replace(/\s*[x×]\s*/, 'x'))
  .refine((value) => /^[1-9]\d{1,3}x[1-9]\d{1,3}$/.test(value), {
    error: ({ input }) => `"${input}" must be a width and a height, such as 1280x800`,
  });

const browserSchema = section({
  render: flag.optional(),
  viewports: list(viewport)
    .refine(({ length }) => length > 0, { error: 'names no viewport' })
    .optional(),
  wait_for: list(selector).optional(),
  hide: list(selector).optional(),
  allow_post: list(pattern).optional(),
});

const settingsSchema = section({
  depth: number(0).optional(),
  concurrency: number(1).optional(),
  interval: number(0, 'number').optional(),
  retries: number(0).optional(),
  max_paths: number(1).optional(),
  include: list(pattern).optional(),
  exclude: list(pattern).optional(),
  sitemap: sitemap.optional(),
  follow_queries: followQueries.optional(),
  other_hosts: flag.optional(),
  asset_hosts: list(host).optional(),
  asset_exclude: list(pattern).optional(),
  response_headers: responseHeaders.optional(),
  preset: list(oneOf(PRESETS)).optional(),
  ignore_whitespace: flag.optional(),
  curl_opts: curlOpts.optional(),
});

export const configSchema = section({
  version: number(1).optional(),
  before: side.optional(),
  after: side.optional(),
  before_url: text.optional(),
  after_url: text.optional(),
  login: loginSchema.optional(),
  includes: list(text).optional(),
  paths: list(text).optional(),
  settings: settingsSchema.optional(),
  report: section({
    title: text.optional(),
    details: text.optional(),
    before_note: text.optional(),
    after_note: text.optional(),
    before_url_report: reportUrl.optional(),
    after_url_report: reportUrl.optional(),
  }).optional(),
  export: flag.optional(),
  compare: compareNames.optional(),
  browser: browserSchema.optional(),
  journeys: list(journeySchema).optional(),
  path_map: list(section({ title: text.optional(), pattern, substitute: text })).optional(),
  ignore_site_urls: flag.optional(),
  ...ruleKeys,
});

export function configJsonSchema(): JsonSchema {
  return { $schema: 'http://json-schema.org/draft-07/schema#', title: 'sitediff.yaml', ...toJsonSchema(configSchema) };
}

export type ConfigData = z.output<typeof configSchema>;
