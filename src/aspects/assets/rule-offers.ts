// Rules that could hide a change in a file that pages load, or in a page's own code.

import { commonPrefixLength, escapeRegex } from '../../base/text-helpers.js';
import { withoutQuery } from '../../base/url-paths.js';
import type { Change } from '../../compare/change.js';
import type { Comparison } from '../../compare/compare-pages.js';
import { withoutGenerated } from '../../noise/generated-names.js';
import type { Run } from '../../review/results-file.js';
import type { RuleOffer, RuleOffers } from '../aspect.js';

const LEAD_TOKENS = 4;

const VALUE = /^[\w.:+-]+/;

type Quote = (text: string) => string;

export function offerAssetRules(change: Change, run: Run, quote: Quote): RuleOffers | undefined {
  const { kind, file } = change;
  if (kind === 'response' || !(file || /^(?:style|script|data)$/.test(kind))) return undefined;
  const files = buildFilePattern(run, change);
  const offers = [offerMask(change, files, quote), files ? offerExclusion(files, run.comparison, quote) : undefined];
  return { offers: offers.filter((offer) => offer !== undefined), fallback: describeFallback(change) };
}

function describeFallback({ kind, file }: Change): string {
  const start = 'No rule was found that hides this change and causes no new one.';
  if (!file)
    return `${start} A "sanitization" rule with "selector: ${kind === 'style' ? 'style' : 'script'}" can mask a part of the page's own code.`;
  const exclusion = `${start} "settings.asset_exclude" would leave the file out, but a generated name of it then counts in the page.`;
  return kind === 'image' || kind === 'asset' || kind === 'file'
    ? exclusion
    : `${exclusion} A "sanitization" rule with no selector, whose "path" matches the file and not the page, can mask a part of it.`;
}

/** A pattern for the files that have the change, whatever hashes a build gives them. */
function buildFilePattern({ pages }: Run, { id, file }: Change): string | undefined {
  if (!file) return undefined;
  const sections = pages
    .flatMap(({ changes, spots }) => spots?.[changes.indexOf(id)] ?? [])
    .map(({ section }) => section);
  const names = new Set([
    withoutGenerated(withoutQuery(file)),
    ...sections.filter((name) => /^(?:\/|https?:)/.test(name)),
  ]);
  const patterns = [...names].map((name) => name.split('*').map(escapeRegex).join('[\\w-]+'));
  return `^${patterns.length > 1 ? `(?:${patterns.join('|')})` : patterns[0]}(?:\\?|$)`;
}

/** A pattern for the code just before the changed value, however it is spaced and quoted. */
function buildLeadPattern({ kind, subject, before, after }: Change): string | undefined {
  if (before === null || after === null) return undefined;
  const key = subject.type === 'json-value' && /\.(\w+)$/.exec(subject.path)?.[1];
  if (key) return `"${key}"\\s*:\\s*"?`;
  const start = before.slice(0, commonPrefixLength(before, after));
  const lead = start.replace(/\w[\w.:+-]{0,100}$/, '');
  if (kind !== 'script' || ![before, after].every((code) => VALUE.test(code.slice(lead.length)))) return undefined;
  const tokens = (lead.match(/[\w$]+|\S/g) ?? []).slice(-LEAD_TOKENS);
  if (!tokens.some((token) => /\w\w/.test(token))) return undefined;
  const tokenPatterns = tokens.map((token) => (/["'`]/.test(token) ? '["\'`]' : escapeRegex(token)));
  return `${tokenPatterns.join('\\s*')}\\s*`;
}

function offerMask(change: Change, files: string | undefined, quote: Quote): RuleOffer | undefined {
  const lead = buildLeadPattern(change);
  if (!lead) return undefined;
  const scope = files ? `path: ${quote(files)}` : 'selector: script';
  const pattern = quote(`(?<lead>${lead})${VALUE.source.slice(1)}`);
  const yaml = `sanitization:\n  - ${scope}\n    pattern: ${pattern}\n    substitute: '\\k<lead>0'\n`;
  return {
    yaml,

    sentences: [
      'Paste this into sitediff.yaml. If the file has "sanitization" already, add the item to the end of that list.',
      `It masks any value after that code in ${files ? 'the files that its "path" matches' : "the pages' own scripts"}. The rest of them still counts.`,
    ],
  };
}

function offerExclusion(files: string, comparison: Comparison, quote: Quote): RuleOffer {
  const { hosts = [], exclude = [] } = comparison.assets ?? {};
  return {
    yaml: `settings:\n  asset_exclude:\n    - ${quote(files)}\n`,
    comparison: { ...comparison, assets: { hosts, exclude: [...exclude, { source: files, flags: '' }] } },
    sentences: [
      'Paste this into sitediff.yaml. If the file has "settings" or "asset_exclude" already, add to those.',
      'It stops comparing the whole file, and all that only it loads, even if it goes missing.',
      'To mask only a part of a text file, write a "sanitization" rule whose "path" matches the file and not the page.',
    ],
  };
}
