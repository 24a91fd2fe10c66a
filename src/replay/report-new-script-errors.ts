// Errors that a page's scripts newly throw.

import type { Pair } from '../base/sides.js';
import { clip, oneLine } from '../base/text-helpers.js';
import { withoutQuery } from '../base/url-paths.js';
import type { Edit } from '../compare/change.js';
import type { ChangeKindInfo } from '../compare/change-kinds.js';
import { PAGE } from '../compare/change-subject-types-and-labels.js';
import { withoutTokens } from '../crawl/detect-state-changing-links.js';
import type { LocatedChange } from '../groups/change-with-locations.js';
import type { GroupDraft } from '../groups/group-types-and-ranks.js';
import { withoutGenerated } from '../noise/detect-build-hashes-in-names.js';
import { OWN_HOST, withoutOwnHost } from '../site/normalize-own-urls.js';
import { roleByExtension } from '../subresources/asset-reference-types.js';
import { type Refusal, subtractErrors } from './read-script-and-load-errors.js';
import type { Recording } from './recording-format.js';

export const SCRIPT_ERROR_KINDS = {
  'script-error': { label: 'Script error', foundIn: 'browser', noRule: 'No rule hides a script error.' },
} satisfies Record<string, ChangeKindInfo>;

/** An error's message names the side's host and hashed files, which differ though the error is the same. */
function toStableMessage(message: string, { base }: Recording): string {
  return withoutOwnHost(message, new URL(base)).replace(/\/\S+/g, withoutGenerated);
}

/** Looser than a change's id, which must not change: the base's path and the queries of URLs do not count. */
function toComparable(message: string, recording: Recording): string {
  const base = new URL(recording.base);
  const fromBase = withoutOwnHost(message, base).replaceAll(OWN_HOST + base.pathname.replace(/\/$/, ''), OWN_HOST);
  return toStableMessage(fromBase, recording).replace(/(?<=\/[^\s?]{0,200})\?[^\s'")]+/g, '');
}

/** The messages that the after side throws newly, or in more places. */
export function findNewErrors(errors: Pair<string[]>, { before, after }: Pair<Recording>): string[] {
  const earlier = errors.before.map((message) => toComparable(message, before));
  return [...new Set(subtractErrors(errors.after, earlier, (message) => toComparable(message, after)))];
}

/** The name in messages such as `Cart is not defined` and `Cannot read properties of undefined (reading 'add')`. */
const MISSED_NAME = /[\w$]+(?= is not (?:defined|a function|a constructor)$)|(?<=of undefined \(reading ')[\w$]+/;

/** Whether an error follows from a lost file: it names the file, is typical of the loss, or misses a script's name. */
export function isExplainedBy(
  message: string,
  { kind, reason, name }: Refusal,
  readOld: (name: string) => string,
): boolean {
  if (!name) return false;
  const path = withoutQuery(name);
  if (path !== '/' && message.includes(path)) return true;
  if (kind === 'data') return (reason === 'status' ? /SyntaxError: .*JSON/ : /Failed to fetch$/).test(message);
  if (kind === 'font') return message.endsWith('A network error occurred.');
  if (reason === 'html' && message.endsWith("Unexpected token '<'")) return true;
  const missed = kind === 'script' && MISSED_NAME.exec(message)?.[0];
  return (
    !!missed &&
    readOld(name)
      .split(/[^\w$]+/)
      .includes(missed)
  );
}

/** Data and a worker's imports that are newly missing. They are no load errors, but may explain a script error. */
export function listLostData({ before, after }: Pair<Recording>): Refusal[] {
  return Object.entries(after.files).flatMap(([name, file]) => {
    const old = before.files[name];
    const isDrawn = /^(?:image|icon|font|stylesheet)$/.test(roleByExtension(name) ?? '');
    return 'status' in file && old && 'hash' in old && !isDrawn
      ? [{ kind: 'data', reason: 'status', name, count: 1 }]
      : [];
  });
}

/** `lostFile` is the file whose loss explains the error. */
export function createScriptErrorEdit(message: string, recording: Recording, lostFile?: string): Edit {
  return {
    kind: 'script-error',
    subject: PAGE,
    before: null,
    after: toStableMessage(message, recording),
    file: lostFile && withoutTokens(lostFile),
    ...(/^EvalError: .*Content Security Policy/s.test(message) && { traits: ['refused-by-policy'] }),
  };
}

export function scriptErrorGroups(members: LocatedChange[]): GroupDraft[] {
  return members
    .filter(({ change }) => change.kind === 'script-error')
    .map((member) => ({
      title: `A script fails: ${clip(oneLine(member.change.after ?? ''), 120)}`,
      rank: 'broken',
      members: [member],
    }));
}
