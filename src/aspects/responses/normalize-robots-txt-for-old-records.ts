// robots.txt as the first response records hold it. Such a record can be compared only with the same reading of the
// other side, so these results must never change.

import { normalizeOwnUrl } from '../../site/normalize-own-urls.js';

export function toLegacyRobotsLines(text: string, base: URL): string[] {
  if (/^\s*</.test(text)) return [];
  const lines = new Set<string>();
  let agents: string[] = [];
  let hasRules = false;
  for (const line of text.split(/[\r\n]+/)) {
    const [, written, value] = /^\s*([^:#]+?)\s*:\s*([^#]*?)\s*(?:#|$)/.exec(line) ?? [];
    const field = written?.toLowerCase().replace(/^./, (first) => first.toUpperCase());
    if (field === 'Sitemap') {
      lines.add(`${field}: ${normalizeOwnUrl(value, base, base)}`);
    } else if (field === 'User-agent') {
      agents = [...(hasRules ? [] : agents), value.toLowerCase()];
      hasRules = false;
    } else if (field) {
      hasRules = true;
      // A group of its own frees a robot from the rules for all, even if it is empty.
      for (const agent of agents.filter((name) => value || name !== '*'))
        lines.add(`User-agent ${agent} › ${field}: ${value}`);
    }
  }
  return [...lines].sort();
}
