// The routes behind the served report's Accept and Undo buttons.

import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { ACCEPTED_FILE, findProjectFile } from '../config/project-file-names.js';
import type { DecisionRequest } from '../report/browser-data-format.js';
import { buildReviewState } from '../report/build-acceptance-status.js';
import { acceptChanges, undoAccepted } from '../review/accept-and-undo.js';
import { AcceptedFile } from '../review/accepted-yaml-file.js';
import { type ChangeGroup, groupChanges } from '../review/group-changes.js';
import type { Run } from '../review/results-file.js';
import { judge, type Verdict } from '../review/verdict.js';
import { whileLocked } from '../snapshot/project-lock.js';
import { jsonResponse, type RouteResponse, textResponse } from './response-helpers.js';

const ignore = (): void => {};

const OUT_OF_DATE = textResponse(
  409,
  'There has been a new diff since this report was written. Reload it. If this message stays, that diff wrote no HTML report.',
);

function parseDecision(body: string): DecisionRequest | undefined {
  try {
    const { id, undo, reason = '', startedAt }: { [Key in keyof DecisionRequest]?: unknown } = JSON.parse(body);
    if (typeof id !== 'string' || typeof reason !== 'string' || typeof startedAt !== 'string') return undefined;
    return { id, undo: undo === true, reason: reason.trim() || undefined, startedAt };
  } catch {
    return undefined;
  }
}

export class DecisionRoutes {
  private readonly groups = new WeakMap<Run, ChangeGroup[]>();
  /** Decisions wait in a queue, so that they are recorded in order and do not compete for the project's lock. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly directory: string,
    private readonly lastRun: () => Run | undefined,
  ) {}

  /** Sends null if `accepted.yaml` has not changed since the report was written. */
  getState(): RouteResponse {
    const run = this.lastRun();
    const file = findProjectFile(ACCEPTED_FILE, this.directory) && this.openAcceptedFile();
    const accepted = file ? file.accepted : [];
    const isCurrent = !run || isDeepStrictEqual(JSON.parse(JSON.stringify(accepted)), run.accepted);
    return jsonResponse<'state'>(isCurrent ? null : buildReviewState(this.judgeRun(run, { accepted }), this.directory));
  }

  /** Lets an open report find out that there is a newer run, before anybody accepts a change in it. */
  checkRun(startedAt: string): RouteResponse {
    return this.lastRun()?.startedAt === startedAt ? jsonResponse<'runs'>(null) : OUT_OF_DATE;
  }

  decide(body: string): Promise<RouteResponse> {
    const decision = parseDecision(body);
    if (!decision)
      return Promise.resolve(textResponse(400, 'The request must be JSON with an id and the time of its run.'));
    const answer = this.queue.then(() => whileLocked(this.directory, ignore, () => this.record(decision)));
    this.queue = answer.catch(ignore);
    return answer;
  }

  private record({ id, undo, reason, startedAt }: DecisionRequest): RouteResponse {
    const run = this.lastRun();
    // In a later run the same change may be in places that the open report never showed.
    if (run?.startedAt !== startedAt) return OUT_OF_DATE;
    const file = this.openAcceptedFile();
    const verdict = this.judgeRun(run, file);
    if (undo) undoAccepted(file, verdict, [id]);
    else acceptChanges(file, verdict, { ids: [id], reason });
    file.save();
    return jsonResponse<'decisions'>(buildReviewState(this.judgeRun(run, file), this.directory));
  }

  private openAcceptedFile(): AcceptedFile {
    return new AcceptedFile(path.join(this.directory, ACCEPTED_FILE), ignore);
  }

  private judgeRun(run: Run, { accepted }: Pick<Run, 'accepted'>): Verdict {
    const groups = this.groups.get(run) ?? groupChanges(run);
    this.groups.set(run, groups);
    return judge({ ...run, accepted }, groups);
  }
}
