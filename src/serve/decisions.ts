// The routes by which the served report accepts changes, and learns what is accepted by now.

import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { ACCEPTED_FILE, findProjectFile } from '../config/project-files.js';
import { reviewState } from '../report/review-state.js';
import type { DecisionRequest } from '../report/script-data.js';
import { AcceptedFile } from '../review/accepted-file.js';
import { acceptIn, undoIn } from '../review/decide.js';
import { type Group, groupChanges } from '../review/group-changes.js';
import type { Run } from '../review/run.js';
import { judge, type Verdict } from '../review/verdict.js';
import { whileLocked } from '../snapshot/lock.js';
import { type Answer, jsonAnswer, textAnswer } from './answer.js';

const quiet = (): void => {};

const OUT_OF_DATE = textAnswer(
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

export class Decisions {
  private readonly groups = new WeakMap<Run, Group[]>();
  /** The lock is the process's, so its own decisions must take turns. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly directory: string,
    private readonly lastRun: () => Run | undefined,
  ) {}

  /** Null if the report on disk is still right. */
  state(): Answer {
    const run = this.lastRun();
    const file = findProjectFile(ACCEPTED_FILE, this.directory) && this.openFile();
    const accepted = file ? file.accepted : [];
    const isCurrent = !run || isDeepStrictEqual(JSON.parse(JSON.stringify(accepted)), run.accepted);
    return jsonAnswer<'state'>(isCurrent ? null : reviewState(this.judged(run, { accepted }), this.directory));
  }

  /** Lets an open report find out that it is out of date before anybody decides by it. */
  checkRun(startedAt: string): Answer {
    return this.lastRun()?.startedAt === startedAt ? jsonAnswer<'runs'>(null) : OUT_OF_DATE;
  }

  decide(body: string): Promise<Answer> {
    const decision = parseDecision(body);
    if (!decision)
      return Promise.resolve(textAnswer(400, 'The request must be JSON with an id and the time of its run.'));
    const answer = this.queue.then(() => whileLocked(this.directory, quiet, () => this.record(decision)));
    this.queue = answer.catch(quiet);
    return answer;
  }

  private record({ id, undo, reason, startedAt }: DecisionRequest): Answer {
    const run = this.lastRun();
    // In a later run the same change may be in places that this page never showed.
    if (run?.startedAt !== startedAt) return OUT_OF_DATE;
    const file = this.openFile();
    const verdict = this.judged(run, file);
    if (undo) undoIn(file, verdict, [id]);
    else acceptIn(file, verdict, { ids: [id], reason });
    file.save();
    return jsonAnswer<'decisions'>(reviewState(this.judged(run, file), this.directory));
  }

  private openFile(): AcceptedFile {
    return new AcceptedFile(path.join(this.directory, ACCEPTED_FILE), quiet);
  }

  private judged(run: Run, { accepted }: Pick<Run, 'accepted'>): Verdict {
    const groups = this.groups.get(run) ?? groupChanges(run);
    this.groups.set(run, groups);
    return judge({ ...run, accepted }, groups);
  }
}
