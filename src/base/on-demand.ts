import { createRequire } from 'node:module';
import { errorCode, SiteDiffError } from './errors.js';

const require = createRequire(import.meta.url);

export const NEEDS_NEWER_NODE = `SiteDiff needs Node 20.19 or a later 20, or 22.12 or later, with require() of ES modules left on. This is Node ${process.versions.node}.`;

/** A library that takes long to load and that many runs never need. Each thread loads it on first use. */
export function onDemand<T>(name: string): () => T {
  return once(() => {
    try {
      return require(name) as T;
    } catch (error) {
      throw errorCode(error) === 'ERR_REQUIRE_ESM' ? new SiteDiffError(NEEDS_NEWER_NODE) : error;
    }
  });
}

/** Makes a value when it is first asked for. */
export function once<T>(make: () => T): () => T {
  let value: T | undefined;
  return () => {
    value ??= make();
    return value;
  };
}
