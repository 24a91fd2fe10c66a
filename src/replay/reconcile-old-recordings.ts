// Earlier releases recorded less of a page. Beside such a recording the other side's is cut to match, and the run says so.

import { bothSides, otherSide, type Pair, SIDES } from '../base/sides.js';
import { listSome } from '../base/text-helpers.js';
import { roleByExtension } from '../subresources/asset-reference-types.js';
import { type RecordedFile, type Recording, toBlockedName } from './recording-format.js';

/** Two recordings as they can be compared. */
export const reconcileRecordings = (recordings: Pair<Recording>): Pair<Recording> =>
  matchPhonePages(matchVisitorState(matchWaking(matchServiceWorkers(recordings))));

function keepFiles(recording: Recording, isKept: (name: string) => boolean): Recording {
  return {
    ...recording,
    files: Object.fromEntries(Object.entries(recording.files).filter(([name]) => isKept(name))),
    refusals: recording.refusals?.filter(({ name }) => !name || !Object.hasOwn(recording.files, name) || isKept(name)),
  };
}

/** An earlier release did not fetch service workers. */
function matchServiceWorkers(recordings: Pair<Recording>): Pair<Recording> {
  const older = Object.values(recordings).find(({ serviceWorkers }) => !serviceWorkers);
  if (!older) return recordings;
  return bothSides((side) =>
    keepFiles(
      recordings[side],
      (name) => !recordings[side].serviceWorkers?.includes(name) || Object.hasOwn(older.files, name),
    ),
  );
}

/** An earlier release gave pages no first input, so neither side gets one. */
function matchWaking(recordings: Pair<Recording>): Pair<Recording> {
  const older = Object.values(recordings).find(({ waking }) => !waking);
  if (!older) return recordings;
  return bothSides((side) => {
    const { waking, ...recording } = recordings[side];
    const isKept = (name: string): boolean => !waking?.files.includes(name) || Object.hasOwn(older.files, name);
    // Without `refusals` the stored faults count as unknown, and the page is opened again for them.
    const faults = waking?.hasEffect && (waking.without?.faults ?? { refusals: undefined });
    return keepFiles({ ...recording, ...faults }, isKept);
  });
}

/** Whether the pages, and the files that both load, have the same bytes. */
function agreeOnSharedFiles({ before, after }: Pair<Recording>): boolean {
  const identify = (file: RecordedFile): string | number => ('hash' in file ? file.hash : file.status);
  return (
    before.page.hash === after.page.hash &&
    Object.entries(before.files).every(([name, file]) => identify(file) === identify(after.files[name] ?? file))
  );
}

/**
 * An earlier release showed scripts no cookies, so they asked for other files. Each side borrows those from the other.
 * If the page has changed too, only data is borrowed, as another script or image may be the change.
 */
function matchVisitorState(recordings: Pair<Recording>): Pair<Recording> {
  const { before, after } = recordings;
  if (before.waking || !before.readsVisitorState === !after.readsVisitorState) return recordings;
  const isUnchanged = agreeOnSharedFiles(recordings);
  return bothSides((side) => {
    const borrowed = keepFiles(recordings[otherSide(side)], (name) => isUnchanged || !roleByExtension(name)).files;
    const faults = isUnchanged && { errors: before.errors, refusals: before.refusals };
    return { ...recordings[side], ...faults, files: { ...borrowed, ...recordings[side].files } };
  });
}

const isPhoneUnknown = ({ waking, phoneCheck }: Recording): boolean => !waking || phoneCheck === 'skipped';

/** A phone's page that only the after side fails to give is a change. */
const lacksPhonePage = ({ before, after }: Pair<Recording>): boolean =>
  isPhoneUnknown(before) || isPhoneUnknown(after) || before.phoneCheck === 'failed';

/** Both sides are drawn for a phone, or neither. The files that only phones load are added to the page's. */
function matchPhonePages(recordings: Pair<Recording>): Pair<Recording> {
  if (!recordings.before.phone && !recordings.after.phone) return recordings;
  return bothSides((side) => {
    const { phone, ...recording } = recordings[side];
    if (lacksPhonePage(recordings)) return recording;
    return {
      ...recording,
      files: { ...phone?.files, ...recording.files },
      phone: phone ?? { ...recording, isForPhone: true },
    };
  });
}

/** Collects what reconciling leaves out, for the run's warnings. */
export class ReconciledGaps {
  private readonly wokenFiles = new Set<string>();
  private readonly pages = {
    waking: new Set<string>(),
    state: new Set<string>(),
    unasked: new Set<string>(),
    failed: new Set<string>(),
  };

  note(recordings: Pair<Recording>): void {
    const path = toBlockedName(new URL(recordings.after.url).pathname);
    for (const side of SIDES) {
      const { waking, readsVisitorState, phoneCheck } = recordings[side];
      const other = recordings[otherSide(side)];
      if (!other.waking && waking?.hasEffect) this.pages.waking.add(path);
      if (!other.waking) for (const name of waking?.files ?? []) this.wokenFiles.add(toBlockedName(name));
      if (!other.waking && readsVisitorState) this.pages.state.add(path);
      if (phoneCheck && phoneCheck !== 'skipped' && isPhoneUnknown(other)) this.pages.unasked.add(path);
    }
    if (recordings.before.phoneCheck === 'failed') this.pages.failed.add(path);
  }

  describe(): string[] {
    const list = (names: Set<string>): string => listSome([...names].sort());
    const { waking, state, unasked, failed } = this.pages;
    const files = this.wokenFiles.size > 0 ? `, and the files that it loads: ${list(this.wokenFiles)}` : '';
    return [
      waking.size > 0 &&
        `Not compared: what a first mouse move, key or touch starts on ${list(waking)}${files}. The baseline was stored without it. Store it again.`,
      state.size > 0 &&
        `Not compared: what scripts load once they see the cookies and localStorage on ${list(state)}. The baseline was stored without it. Store it again.`,
      unasked.size > 0 &&
        `Not compared: the page that phones get (Vary: User-Agent) at ${list(unasked)}. The baseline was stored without it. Store it again.`,
      failed.size > 0 &&
        `Not compared: the page that phones get (Vary: User-Agent) at ${list(failed)}, as the before side gave a phone no page.`,
    ].filter((line) => line !== false);
  }
}
