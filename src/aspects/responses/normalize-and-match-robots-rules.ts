// What the rules of a robots.txt mean: the lines that are compared for the site, and the ban on each page.

import type { RobotsRecord } from '../../crawl/parse-robots-txt.js';
import { normalizeOwnUrl } from '../../site/normalize-own-urls.js';

interface Group {
  /** In lower case. */
  agents: string[];
  rules: RobotsRecord[];
}

const isRule = ({ field }: RobotsRecord): boolean => field === 'Allow' || field === 'Disallow';

/** A `User-agent` line starts a new group only after a record that `isMember` accepts. Other records are skipped. */
function listGroups(records: RobotsRecord[], isMember: (record: RobotsRecord) => boolean): Group[] {
  const groups: Group[] = [];
  for (const record of records) {
    const group = groups.at(-1);
    if (record.field === 'User-agent') {
      if (group?.rules.length === 0) group.agents.push(record.value.toLowerCase());
      else groups.push({ agents: [record.value.toLowerCase()], rules: [] });
    } else if (isMember(record)) group?.rules.push(record);
  }
  return groups;
}

/** `Crawl-delay` and the like end no group of rules. Crawlers that obey them apply them to the agents right above. */
function listOtherRecords(records: RobotsRecord[]): Group[] {
  return listGroups(records, ({ field }) => field !== 'Sitemap').map(({ agents, rules }) => ({
    agents,
    rules: rules.filter((record) => !isRule(record)),
  }));
}

/** The sorted lines that are stored and compared. Comments, spacing, order and how groups are split mean nothing. */
export function describeRobotsTxt(records: RobotsRecord[], base: URL): string[] {
  const lines = new Set<string>();
  const groups = [...listGroups(records, isRule), ...listOtherRecords(records)];
  const agentsWithoutLine = new Set(groups.flatMap(({ agents }) => agents));
  for (const { agents, rules } of groups) {
    for (const agent of agents) {
      for (const { field, value } of rules.filter((rule) => rule.value || agent !== '*')) {
        lines.add(`User-agent ${agent} › ${field}: ${value}`);
        agentsWithoutLine.delete(agent);
      }
    }
  }
  // A group of its own frees a robot from the rules for all, even if it is empty.
  for (const agent of agentsWithoutLine) if (agent !== '*') lines.add(`User-agent ${agent} › Disallow: `);
  for (const { field, value } of records)
    if (field === 'Sitemap' && value) lines.add(`Sitemap: ${normalizeOwnUrl(value, base, base)}`);
  return [...lines].sort();
}

/** The rules in stored lines, each in a group of its own. */
export const parseRobotsLines = (text: string): RobotsRecord[] =>
  [...text.matchAll(/^User-agent (.*?) › (Allow|Disallow): (.*)$/gm)].flatMap(([, agent, field, value]) => [
    { field: 'User-agent', value: agent },
    { field, value },
  ]);

/** `/café`, `/caf%c3%a9` and `/caf%C3%A9` are one path. */
const normalizeEscapes = (path: string): string =>
  path.replace(/[^\0-\x7f]+/g, encodeURIComponent).replace(/%[\da-f]{2}/gi, (sequence) => sequence.toUpperCase());

/** Equal for two lines of `describeRobotsTxt` that differ only in a robot's version or in how a path is encoded. */
export const toRobotsLineKey = (line: string): string =>
  line
    .replace(/^(User-agent [a-z_-]+)\/[\d.]+(?= › )/, '$1')
    .replace(/(?<= › (?:Allow|Disallow): ).+/s, normalizeEscapes)
    .replace(/ › Allow: $/, ' › Disallow: ');

/** RFC 9309 takes `%7E` for `~`. Google does not. */
const decodeUnreserved = (path: string): string =>
  normalizeEscapes(path).replace(/%([\dA-F]{2})/g, (sequence, hex) => {
    const character = String.fromCharCode(Number.parseInt(hex, 16));
    return /[\w.~-]/.test(character) ? character : sequence;
  });

const SEARCH_ENGINES = [
  { token: 'googlebot', normalizePath: normalizeEscapes, allowsFolderOfIndex: true },
  { token: 'bingbot', normalizePath: decodeUnreserved, allowsFolderOfIndex: false },
];

/** `Googlebot/2.1` and `Googlebot*` name `googlebot`. */
const toProductToken = (agent: string): string => /^\*(?=\s|$)|^[a-z_-]*/.exec(agent)?.[0] ?? '';

/** `*` stands for any text, and a final `$` for the end. A regular expression could take exponential time. */
function matchesPattern(path: string, pattern: string): boolean {
  const [first, ...parts] = (pattern.endsWith('$') ? pattern.slice(0, -1) : `${pattern}*`).split('*');
  const last = parts.pop();
  if (last === undefined) return path === first;
  if (!path.startsWith(first)) return false;
  let position = first.length;
  for (const part of parts) {
    const index = path.indexOf(part, position);
    if (index < 0) return false;
    position = index + part.length;
  }
  return path.endsWith(last) && path.length - last.length >= position;
}

/** Whether the rules keep Google or Bing from a path. The longest matching rule decides, and `Allow` wins a tie. */
export function createRobotsTest(records: RobotsRecord[]): (path: string) => boolean {
  const groups = listGroups(records, isRule);
  const findGroups = (token: string): Group[] =>
    groups.filter(({ agents }) => agents.map(toProductToken).includes(token));
  const tests = SEARCH_ENGINES.map(({ token, normalizePath, allowsFolderOfIndex }) => {
    const ownGroups = findGroups(token);
    const rules = (ownGroups.length > 0 ? ownGroups : findGroups('*'))
      .flatMap((group) => group.rules.filter(({ value }) => value))
      .flatMap(({ field, value }) => {
        const isAllowed = field === 'Allow';
        const folder = isAllowed && allowsFolderOfIndex ? [value.replace(/\/index\.htm[^/]*$/, () => '/$')] : [];
        return [...new Set([value, ...folder])].map((pattern) => ({ isAllowed, pattern: normalizePath(pattern) }));
      })
      .sort((a, b) => b.pattern.length - a.pattern.length || Number(b.isAllowed) - Number(a.isAllowed));
    return (path: string): boolean => {
      const normalized = normalizePath(path);
      return rules.find(({ pattern }) => matchesPattern(normalized, pattern))?.isAllowed === false;
    };
  });
  return (path) => path !== '/robots.txt' && tests.some((isDisallowed) => isDisallowed(path));
}
