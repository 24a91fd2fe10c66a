import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, SiteDiffError } from '../base/errors.js';
import type { Listener } from '../base/events.js';
import { writeFile } from '../base/files.js';
import { contentHash } from '../base/hash.js';

const HEARTBEAT_MS = 5000;
const ABANDONED_MS = 60_000;

export interface ProjectLock {
  /** Throws if the lock was lost, for example after the process was suspended for a long time. */
  check(): void;
  release(): void;
}

/**
 * Waits until no other run uses the project folder. Each run writes a lock file of its own and then looks for others,
 * so removing a dead run's file can never remove a live run's.
 */
async function lockProject(directory: string, emit: Listener): Promise<ProjectLock> {
  const folder = path.join(directory, 'snapshot', 'lock');
  const host = contentHash(os.hostname()).slice(0, 8);
  const lockFile = path.join(folder, `${host}.${process.pid}.${randomUUID()}`);
  const release = (): void => fs.rmSync(lockFile, { force: true });

  for (let tries = 0; ; tries++) {
    writeFile(lockFile, '');
    const otherLockFiles = fs
      .readdirSync(folder)
      .map((name) => path.join(folder, name))
      .filter((file) => file !== lockFile);
    const holder = otherLockFiles.find((file) => isAlive(file, host));
    if (!holder) {
      for (const file of otherLockFiles) fs.rmSync(file, { force: true });
      break;
    }
    release();
    if (tries === 3) {
      const pid = path.basename(holder).split('.')[1];
      emit({ type: 'notice', message: `Waiting for another run in ${directory} (process ${pid}) to end.` });
    }
    await sleep(50 + Math.random() * 150);
  }

  const heartbeat = setInterval(() => fs.utimes(lockFile, new Date(), new Date(), () => {}), HEARTBEAT_MS).unref();
  return {
    check() {
      if (!fs.existsSync(lockFile))
        throw new SiteDiffError(`${directory}: another run took over; this one stored nothing`);
    },
    release() {
      clearInterval(heartbeat);
      release();
    },
  };
}

function isAlive(file: string, thisHost: string): boolean {
  const [host, pid] = path.basename(file).split('.');
  const touchedAt = fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (Date.now() - touchedAt > ABANDONED_MS) return false;
  if (host !== thisHost) return true;
  try {
    return process.kill(Number(pid), 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Does the work while no other run uses the folder. */
export async function whileLocked<T>(
  directory: string,
  emit: Listener,
  work: (lock: ProjectLock) => T | Promise<T>,
): Promise<T> {
  const lock = await lockProject(directory, emit);
  try {
    return await work(lock);
  } finally {
    lock.release();
  }
}
