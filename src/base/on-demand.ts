import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** A library that takes long to load and that many runs never need. Each thread loads it on first use. */
export function onDemand<T>(name: string): () => T {
  let library: T | undefined;
  return () => {
    library ??= require(name) as T;
    return library;
  };
}
