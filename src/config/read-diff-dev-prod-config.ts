// Reads `--clean-config`, which is the JSON config of the tool diff-dev-prod, into DOM transforms.

import fs from 'node:fs';
import type * as z from 'zod';
import { describeCause, SiteDiffError } from '../base/errors.js';
import type { Listener } from '../base/events.js';
import type { Pattern } from '../sanitize/rule-types.js';
import type { Layer } from './read-config-files.js';
import { decodeSavedText, readText } from './read-text-file.js';
import type { RuleSection } from './rule-schema.js';
import { findPatternProblem, flag, list, section, selector, text, validate } from './schema-building-blocks.js';

type WrittenTransform = NonNullable<RuleSection['dom_transform']>[number];

const entryFields = {
  contains: text.optional(),
  containsRegex: text.optional(),
  containsRegexFlags: text.optional(),
  remove: flag.optional(),
  empty: flag.optional(),
  replacement: text.optional(),
};

type CleanConfigEntry = z.output<z.ZodObject<typeof entryFields>>;

function toPattern({ containsRegex, containsRegexFlags = '' }: CleanConfigEntry): Pattern | undefined {
  return containsRegex === undefined
    ? undefined
    : { source: containsRegex, flags: containsRegexFlags, syntax: 'javascript' };
}

function checkPattern(entry: CleanConfigEntry, context: z.RefinementCtx): void {
  const pattern = toPattern(entry);
  const message = pattern && findPatternProblem(pattern);
  if (message) context.addIssue({ code: 'custom', path: ['containsRegex'], message });
}

const schema = section({
  elements: list(section({ ...entryFields, selector }).superRefine(checkPattern)).optional(),
  attributes: list(
    section({ ...entryFields, attribute: text, selector: selector.optional() }).superRefine(checkPattern),
  ).optional(),
});

/** `source` is the JSON itself, a file, or `stdin`. */
export async function readCleanConfig(source: string, emit: Listener): Promise<Layer> {
  const isInline = /^\s*[{[]/.test(source) && !fs.existsSync(source);
  const name = isInline || source === 'stdin' ? '--clean-config' : source;
  const json = isInline ? source : source === 'stdin' ? await readStandardInput(emit) : readText(source, emit);
  const { elements = [], attributes = [] } = validate(schema, parseJson(json, name), name);

  const filters = (entry: CleanConfigEntry, title: string): Partial<WrittenTransform> => ({
    title,
    contains: entry.contains,
    matches: toPattern(entry),
  });
  const elementTransforms = elements.map((entry, index): WrittenTransform => {
    const { remove, empty, replacement } = entry;
    const html = replacement === undefined ? undefined : `<!--${replacement.replaceAll('-->', '--&gt;')}-->`;
    const type = !remove ? 'empty' : html ? 'replace' : 'remove';
    return {
      ...filters(entry, `elements[${index}]`),
      type,
      selector: entry.selector,
      html,
      disabled: !remove && empty === false,
    };
  });
  const attributeTransforms = attributes.map((entry, index): WrittenTransform => {
    const { remove, empty, replacement = '', attribute } = entry;
    // Emptying must not give the attribute to elements that lack it.
    const withAttribute = `:is(${entry.selector ?? '*'})[${attribute.replace(/[^\w-]/g, '\\$&')}]`;
    const action = empty
      ? ({ type: 'set_attribute', selector: withAttribute, value: replacement } as const)
      : ({ type: 'remove_attribute', selector: entry.selector, disabled: remove === false } as const);
    return { ...filters(entry, `attributes[${index}]`), ...action, attribute: [attribute] };
  });
  return { name, origin: 'user', data: { dom_transform: [...elementTransforms, ...attributeTransforms] } };
}

async function readStandardInput(emit: Listener): Promise<string> {
  if (process.stdin.isTTY) throw new SiteDiffError('--clean-config stdin: nothing is piped in');
  return decodeSavedText(Buffer.concat(await process.stdin.toArray()), '--clean-config', emit);
}

function parseJson(json: string, name: string): unknown {
  try {
    return JSON.parse(json);
  } catch (error) {
    const lines = json.slice(0, findSyntaxErrorOffset(json)).split('\n');
    const location = `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
    const cause = describeCause(error).replace(/(?: in JSON)? at position \d+.*|, (?:\.\.\.)?".*/s, '');
    throw new SiteDiffError(`${name}: not valid JSON at ${location}: ${cause}`);
  }
}

/**
 * `JSON.parse` does not always say where it stopped, so this finds the longest prefix that is valid or merely
 * unfinished.
 */
function findSyntaxErrorOffset(json: string): number {
  const isUnfinished = (prefix: string): boolean => {
    try {
      JSON.parse(prefix);
      return true;
    } catch (error) {
      const message = describeCause(error);
      return message.includes('end of JSON input') || Number(/at position (\d+)/.exec(message)?.[1]) >= prefix.length;
    }
  };
  let low = 0;
  for (let high = json.length; low < high; ) {
    const middle = Math.ceil((low + high) / 2);
    if (isUnfinished(json.slice(0, middle))) low = middle;
    else high = middle - 1;
  }
  return low;
}
