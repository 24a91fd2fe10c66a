import { createRequire } from 'node:module';
import { errorCode, SiteDiffError } from './errors.js';

const require = createRequire(import.meta.url);

export const NEEDS_NEWER_NODE = `SiteDiff needs Node 20.19 or a later 20, or 22.12 or later, with require() of ES modules left on. This is Node ${process.versions.node}.`;

/**
 * Loads a library on first use, once in each thread. This is for libraries that load slowly and that many runs never
 * need.
 */
export function lazyRequire<T>(name: string): () => T {
  return once(() => {
    try {
      return require(name) as T;
    } catch (error) {
      throw errorCode(error) === 'ERR_REQUIRE_ESM' ? new SiteDiffError(NEEDS_NEWER_NODE) : error;
    }
  });
}

/** Wraps `make` so that the value is computed on the first call and reused afterwards. */
export function once<T>(make: () => T): () => T {
  let value: T | undefined;
  return () => {
    value ??= make();
    return value;
  };
}
