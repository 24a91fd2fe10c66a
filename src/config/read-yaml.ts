import { constructFromEvents, YAMLException } from 'js-yaml';
import { SiteDiffError } from '../base/errors.js';
import type { Listener } from '../base/events.js';
import { LIMITS } from '../base/input-limits.js';
import { formatCount } from '../base/text-helpers.js';
import { parseAsPsych, YamlSyntaxError } from './lenient-yaml-parser.js';
import { readText } from './read-text-file.js';
import { yamlSchema } from './ruby-yaml-tags.js';

export function readYaml(file: string, emit: Listener): unknown {
  return parseYaml(readText(file, emit), file, emit);
}

export function parseYaml(text: string, file: string, emit: Listener, lastKeyWins = false): unknown {
  try {
    const { source, events } = parseAsPsych(text);
    const documents = constructFromEvents(events, { source, schema: yamlSchema, json: lastKeyWins }).filter(
      (document) => document,
    );
    if (documents.length > 1) throw new SiteDiffError(`${file}: holds several YAML documents; remove the inner "---"`);
    checkAliasExpansion(documents[0], file);
    return documents[0] ?? {};
  } catch (error) {
    if (!(error instanceof YAMLException || error instanceof YamlSyntaxError)) throw error;
    // The parser's own message quotes the lines around the place, and they may hold a password.
    const { line, column = 0 } = (error instanceof YAMLException ? error.mark : error) ?? {};
    const location = line === undefined ? file : `${file}:${line + 1}:${column + 1}`;
    if (lastKeyWins || !/duplicated mapping key/.test(error.reason)) {
      throw new SiteDiffError(`${location}: not valid YAML: ${redactValue(error.reason)}`);
    }
    emit({ type: 'warning', message: `${location}: this key is written twice; only the last one counts` });
    return parseYaml(text, file, emit, true);
  }
}

/** A password that starts with * or ! reads as an alias or a tag, whose name the parser would repeat. */
function redactValue(reason: string): string {
  const isValue = /alias|\btag\b/.test(reason) && !reason.includes('ruby/');
  return isValue ? 'an unknown alias or tag. A value that starts with * or ! needs quotes.' : reason;
}

function checkAliasExpansion(document: unknown, file: string): void {
  const pending = [document];
  for (let count = 0; pending.length > 0; ) {
    const value = pending.pop();
    if (!value || typeof value !== 'object') continue;
    for (const child of Object.values(value)) {
      if (++count > LIMITS.yamlNodes) {
        const limit = formatCount(LIMITS.yamlNodes);
        throw new SiteDiffError(`${file}: its aliases expand to more than the limit of ${limit} values`);
      }
      pending.push(child);
    }
  }
}
