/** Each trial takes screenshots of both sides. */
const MAX_TRIALS = 16;

/**
 * Finds the few of `candidates` that must be masked for two pages to look the same, by halving. Masking all of them is
 * known to be enough, and masking none is not. When the trials run out, all that are still in doubt count.
 */
export async function findNeededMasks<T>(candidates: T[], isEnough: (masked: T[]) => Promise<boolean>): Promise<T[]> {
  let trials = 0;
  const suffices = async (masked: T[]): Promise<boolean> => trials++ < MAX_TRIALS && (await isEnough(masked));
  const search = async (masked: T[], doubtful: T[], mayNeedNone: boolean): Promise<T[]> => {
    if (mayNeedNone && (await suffices(masked))) return [];
    if (doubtful.length <= 1) return doubtful;
    const [first, second] = [doubtful.slice(0, doubtful.length / 2), doubtful.slice(doubtful.length / 2)];
    const ofSecond = await search([...masked, ...first], second, true);
    return [...(await search([...masked, ...ofSecond], first, ofSecond.length > 0)), ...ofSecond];
  };
  return search([], candidates, false);
}
