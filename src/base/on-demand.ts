import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** A library that takes long to load and that many runs never need. Each thread loads it on first use. */
export function onDemand<T>(name: string): () => T {
  return once(() => require(name) as T);
}

/** Makes a value when it is first asked for. */
export function once<T>(make: () => T): () => T {
  let value: T | undefined;
  return () => {
    value ??= make();
    return value;
  };
}
