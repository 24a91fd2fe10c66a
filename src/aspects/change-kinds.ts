// Every kind of change. The names are part of changes' ids and of `report.json`.

import type { ChangeKindInfo } from '../compare/change-kinds.js';
import { PAGE_KINDS } from '../compare/change-kinds.js';
import { LOAD_ERROR_KINDS } from '../replay/report-new-load-errors.js';
import { SCRIPT_ERROR_KINDS } from '../replay/report-new-script-errors.js';
import { ASSET_KINDS } from './assets/change-kinds.js';
import { CONTROL_KINDS } from './controls/change-kinds.js';
import { LOOK_KINDS } from './look/change-kinds.js';
import { RESPONSE_KINDS } from './responses/change-kinds.js';

const ALL_KINDS = {
  ...PAGE_KINDS,
  ...SCRIPT_ERROR_KINDS,
  ...LOAD_ERROR_KINDS,
  ...ASSET_KINDS,
  ...RESPONSE_KINDS,
  ...LOOK_KINDS,
  ...CONTROL_KINDS,
};

export type ChangeKind = keyof typeof ALL_KINDS;

export const KINDS: Record<ChangeKind, ChangeKindInfo> = ALL_KINDS;
