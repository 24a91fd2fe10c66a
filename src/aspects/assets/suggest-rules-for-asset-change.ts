// Rules that could hide a change in a file that pages load, or in a page's own code.

import { commonPrefixLength, escapeRegex } from '../../base/text-helpers.js';
import type { Change } from '../../compare/change.js';
import type { OfferContext, RuleOffer, RuleOffers } from '../aspect.js';
import { offerExclusion } from './suggest-excluding-file.js';

const LEAD_TOKENS = 4;

const VALUE = /^[\w.:+-]+/;
/** What a program prints for a lost value, which a mask must leave to be seen. */
const NOT_LOST = String.raw`(?!(?:undefined|null|NaN)\b)`;

export function offerAssetRules(change: Change, context: OfferContext): RuleOffers | undefined {
  const { kind, file } = change;
  if (kind === 'response' || !(file || /^(?:style|script|data)$/.test(kind))) return undefined;
  const { files } = context;
  const mask = files || !file ? offerMask(change, files?.pattern) : undefined;
  const offers = [mask, files && offerExclusion(files, context)];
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
  return `${/^[\w$]/.test(tokens[0]) ? '(?<![\\w$])' : ''}${tokenPatterns.join('\\s*')}\\s*`;
}

function offerMask(change: Change, path: string | undefined): RuleOffer | undefined {
  const lead = buildLeadPattern(change);
  if (!lead) return undefined;
  const pattern = `(?<lead>${lead})${NOT_LOST}${VALUE.source.slice(1)}`;
  return {
    config: { sanitization: [{ ...(path ? { path } : { selector: 'script' }), pattern, substitute: '\\k<lead>0' }] },
    sentences: [
      'Paste this into sitediff.yaml. If the file has "sanitization" already, add the item to the end of that list.',
      `It masks any value after that code in ${path ? 'the files that its "path" matches' : "the pages' own scripts"}. The rest of them still counts.`,
    ],
  };
}
