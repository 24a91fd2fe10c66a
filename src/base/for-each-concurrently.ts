/**
 * Runs `work` on each item, `concurrency` at a time, which bounds the pages held in memory. After a failure no further
 * item starts, and the first error is thrown once the running items have ended.
 */
export async function forEachConcurrently<T>(
  items: readonly T[],
  concurrency: number,
  work: (item: T, index: number) => Promise<void>,
): Promise<void> {
  let nextIndex = 0;
  const errors: unknown[] = [];
  const workThroughItems = async (): Promise<void> => {
    while (nextIndex < items.length && errors.length === 0) {
      const index = nextIndex++;
      await work(items[index], index).catch((error) => errors.push(error));
    }
  };
  await Promise.all(Array.from({ length: Math.min(concurrency, items.length) }, workThroughItems));
  if (errors.length > 0) throw errors[0];
}
