// What is stored with a page for pressing its controls.

import { bothSides, type Pair } from '../../base/sides.js';
import { withComparableHeaders } from '../../replay/cors-and-nosniff.js';
import { reconcileRecordings } from '../../replay/reconcile-old-recordings.js';
import { haveSameInputs, RECORDING, type Recording, selectForViewport } from '../../replay/recording-format.js';
import { withVisitor } from '../../replay/visitor-of-page.js';
import type { ContentRecord } from '../../site/page-and-failure-types.js';
import { type ContentStore, findRecord, loadRecord } from '../../snapshot/save-and-load-aspect-records.js';
import type { ObserveContext } from '../aspect.js';
import { ASSET_LIST, isPresent } from '../assets/asset-list-format.js';

/** The page's recording, and the scripts, styles, images and fonts that load only when a control is pressed. */
export interface ControlsRecording extends Recording {
  filesOnPress?: Recording['files'];
}

/** A page that was stored without `controls` can be pressed with what `look` and `assets` have stored. */
function loadStored(store: ContentStore, { gathered = {} }: ContentRecord): ControlsRecording {
  const recording = loadRecord(store, RECORDING, gathered.controls ?? gathered.look);
  const assets = !gathered.controls && gathered.assets ? findRecord(store, ASSET_LIST, gathered.assets) : undefined;
  if (!assets) return recording;
  const files = Object.entries(assets.files).map(([name, file]) => [
    name,
    isPresent(file) ? { hash: file.hash, type: file.type } : { status: Math.max(file.missing, 404) },
  ]);
  return { ...recording, filesOnPress: Object.fromEntries(files) };
}

/** Two stored recordings, with their sides' cookies, and with only what both releases stored. */
export function loadControlsRecordings(
  { store, browser }: ObserveContext,
  pages: Pair<ContentRecord>,
): Pair<ControlsRecording> {
  const stored = bothSides((side) => loadStored(store, pages[side]));
  const reconciled = reconcileRecordings(bothSides((side) => withVisitor(stored[side], browser, side)));
  const comparable = withComparableHeaders(reconciled);
  return bothSides((side) => ({ ...comparable[side], filesOnPress: stored[side].filesOnPress }));
}

/** What a page is pressed with at one viewport. */
export function selectForPress(stored: ControlsRecording, viewport: string): Recording {
  const recording = selectForViewport(stored, viewport);
  return { ...recording, phone: undefined, files: { ...stored.filesOnPress, ...recording.files } };
}

/** Whether a press gets the same bytes on both sides, provided that the page itself does. */
export function haveSameFilesOnPress({ before, after }: Pair<ControlsRecording>): boolean {
  const wanted = Object.keys(after.filesOnPress ?? {});
  const pick = ({ files, filesOnPress }: ControlsRecording): Recording => ({
    ...after,
    files: Object.fromEntries(Object.entries({ ...filesOnPress, ...files }).filter(([name]) => wanted.includes(name))),
  });
  const picked = withComparableHeaders({ before: pick(before), after: pick(after) });
  return haveSameInputs(picked.before, picked.after);
}
