import { PageError } from '../../base/errors.js';
import type { Control, HeldAction, PressEffect } from '../../browser/control-types.js';
import { holdBackActions } from '../../browser/in-page/controls/hold-back-actions.js';
import {
  noteRestingPage,
  operateByScript,
  scrollToControl,
  touchControl,
} from '../../browser/in-page/controls/prepare-press.js';
import { readPressEffect } from '../../browser/in-page/controls/read-press-effect.js';
import { restoreFields } from '../../browser/in-page/controls/restore-fields.js';
import { finishFiniteAnimations } from '../../browser/in-page/finish-finite-animations.js';
import type { PageRequest } from '../../browser/page-load-types.js';
import { findRecordedFile } from '../../replay/find-recorded-file.js';
import { subtractErrors } from '../../replay/read-script-and-load-errors.js';
import { toBlockedName } from '../../replay/recording-format.js';
import { toResourceName } from '../../subresources/resolve-and-fetch-asset-urls.js';
import { isPlainFile, isSpeculative } from './classify-requests.js';
import { hideIgnored, type OpenPage } from './open-page-pair.js';

/** What a script gets when the interceptor stops its request, which the site would have answered. */
const HELD_BACK_ERROR = /Failed to fetch$|^NetworkError/;

export interface Press {
  effect: PressEffect;
  errors: string[];
  /** The files that the press asked for, and that are not stored. */
  unstored: { name: string; isCode: boolean }[];
}

/** Presses a control on a fresh page. Undefined if this load of the page lacks the control. */
export async function pressControl(page: OpenPage, control: Control, byScript: boolean): Promise<Press | undefined> {
  const { tab, requests, recording } = page;
  const { path, tag, id, label, action } = control;
  const hasScrolled = await tab.run(scrollToControl, { path, tag, id, label });
  if (hasScrolled === undefined) return undefined;
  if (hasScrolled) await tab.settle();
  await tab.run(holdBackActions);
  const point = await tab.run(noteRestingPage);
  const [earlierRequests, earlierErrors] = [requests.length, tab.listErrors()];
  const earlierConnections = tab.blockedConnections.length;

  if (byScript || action === 'choose') await tab.run(operateByScript, [{ action }]);
  else if (action === 'hover') await tab.input(({ mouse }) => mouse.move(point.x, point.y));
  else if (await tab.run(touchControl, point)) await tab.input(({ mouse }) => mouse.click(point.x, point.y));
  await tab.settle();
  await hideIgnored(page);
  const effect = await tab.run(readPressEffect);

  const toName = ({ url }: PageRequest): string => toResourceName(url, new URL(recording.base));
  const asked = requests.slice(earlierRequests).filter((request) => !isSpeculative(request));
  const isStoredFile = (request: PageRequest): boolean =>
    /^(?:script|stylesheet|image|font|document)$/.test(request.kind) && Object.hasOwn(recording.files, toName(request));
  const held = asked.filter((request) => !isPlainFile(request) && !isStoredFile(request));
  const connections = tab.blockedConnections.slice(earlierConnections).filter(({ url }) => url);
  effect.actions.push(...held.map(toAction), ...connections.map(({ url }): HeldAction => ({ verb: 'opens', url })));
  const isUnstored = (request: PageRequest): boolean =>
    (isPlainFile(request) || request.kind === 'script') && !findRecordedFile(recording.files, toName(request));
  return {
    effect,
    errors: subtractErrors(tab.listErrors(), earlierErrors).filter(
      (message) => held.length === 0 || !HELD_BACK_ERROR.test(message),
    ),
    unstored: asked.filter(isUnstored).map((request) => ({
      name: toBlockedName(toName(request)),
      isCode: request.kind === 'script' || request.kind === 'stylesheet',
    })),
  };
}

/** Returns whether the page is now as it was before the press. */
export async function undoFieldPress({ tab }: OpenPage): Promise<boolean> {
  await tab.input(({ mouse }) => mouse.move(-1, -1));
  if (!(await tab.run(restoreFields))) return false;
  await tab.run(finishFiniteAnimations);
  return true;
}

function toAction({ url, method, kind, body }: PageRequest): HeldAction {
  return { verb: kind === 'navigation' ? 'opens' : 'sends', method, url: url.href, text: body?.toString() };
}

/** A press can also end the page itself, which is no fault of the other controls. */
export const toFailure = (error: Error): PageError =>
  error instanceof PageError ? error : new PageError(`the browser failed on it: ${error.message.split('\n')[0]}`);
