import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { isBuildFresh } from '../../scripts/build-state.js';
import { requireTag } from './unit-guard.js';

const READY = fileURLToPath(new URL('../../scripts/ready.js', import.meta.url));

/** Builds dist/ if it is stale, so that no test runs an earlier version of the command. */
export function ensureBuild() {
  requireTag('process', 'needs the build');
  if (isBuildFresh()) return;
  const { status, stdout, stderr } = spawnSync(process.execPath, [READY], { encoding: 'utf8' });
  if (status !== 0) throw new Error(`The build failed:\n${stdout}${stderr}`);
}
