// Errors that a page's scripts newly throw.

import type { Pair } from '../base/sides.js';
import { bothSides } from '../base/sides.js';
import { clip, oneLine } from '../base/text-helpers.js';
import type { Edit } from '../compare/change.js';
import type { ChangeKindInfo } from '../compare/change-kinds.js';
import { PAGE } from '../compare/change-subject.js';
import type { GroupDraft } from '../groups/group-types.js';
import type { LocatedChange } from '../groups/located-change.js';
import { withoutGenerated } from '../noise/generated-names.js';
import { withoutOwnHost } from '../site/normalize-own-urls.js';
import type { Recording } from './recording.js';

export const SCRIPT_ERROR_KINDS = {
  'script-error': { label: 'Script error', foundIn: 'browser', noRule: 'No rule hides a script error.' },
} satisfies Record<string, ChangeKindInfo>;

/** An error's message names the side's host and hashed files, which differ though the error is the same. */
function comparableErrors({ errors, base }: Recording): string[] {
  return errors.map((message) => withoutOwnHost(message, new URL(base)).replace(/\/\S+/g, withoutGenerated));
}

export function scriptErrorEdits(recordings: Pair<Recording>): Edit[] {
  const { before, after } = bothSides((side) => comparableErrors(recordings[side]));
  return after
    .filter((message) => !before.includes(message))
    .map((message) => ({ kind: 'script-error', subject: PAGE, before: null, after: message }));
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
