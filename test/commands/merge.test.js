import { describe, expect, test } from 'vitest';
import { twoSites } from '../support/project.js';
import { numbered, page } from '../support/site.js';

const article = (n, year) => page(`<p>Story ${n % 7 ? n : n + year}</p><footer>Year ${n % 3 ? year : 0}</footer>`);

describe('shards', () => {
  async function sharded(count = 3) {
    const [before, after] = [2025, 2026].map((year) => numbered(year - 1997, (n) => article(n, year)));
    const { project } = await twoSites(before, after);
    const shard = (share, folder, options) =>
      project.diff({
        config: project.at('sitediff/sitediff.yaml'),
        pathsFile: project.at('sitediff/paths.txt'),
        directory: project.at(folder),
        shard: share,
        reportFormat: 'json',
        ...options,
      });
    const whole = await project.diff();
    await project.call('accept', { ids: [whole.changes[0].id] });
    const parts = [];
    for (let index = 1; index <= count; index++) parts.push(await shard(`${index}/${count}`, `part${index}`));
    return { project, shard, parts };
  }

  test('merge into the result of a single run', { tags: 'slow' }, async () => {
    const { project, parts } = await sharded();
    expect(parts.every(({ paths_compared }) => paths_compared > 0)).toBe(true);
    const single = await project.run('diff', '--report-format=html,json');
    const merged = await project.run(
      'merge',
      'part3',
      'part1',
      'part2',
      '-C',
      'all',
      '--report-format=html,json',
      '--export',
    );
    expect([merged.code, merged.out.match(/^\[.*/gm)]).toEqual([2, single.out.match(/^\[.*/gm)]);
    for (const file of ['report.json', 'failures.txt'])
      expect(project.read(`all/${file}`)).toBe(project.read(`sitediff/${file}`));
    expect(Object.values(project.files('all/diffs'))).toEqual(Object.values(project.files('sitediff/diffs')));
  });

  test("keep a path's share when other paths come and go", async () => {
    const { shard, parts } = await sharded();
    const [own] = Object.keys(parts[1].paths).slice(-1);
    expect((await shard('2/3', 'again', { pathsFile: undefined, paths: [own] })).paths_compared).toBe(1);
  });

  test('that are missing, repeated or from another run are refused', { tags: 'slow' }, async () => {
    const { project, shard } = await sharded(2);
    const merge = (...folders) =>
      project.call('merge', { directories: folders.map(project.at), directory: project.at('all') });
    await expect(merge('part1')).rejects.toThrow('Shard 2/2 is missing');
    await expect(merge('part1', 'part2', 'part1')).rejects.toThrow('Shard 1/2 is given twice');
    await expect(merge('part1', 'sitediff')).rejects.toThrow('holds no results of');
    await expect(shard('2/2', 'part2', { cached: 'wrong' })).rejects.toThrow('--cached');
    await expect(merge('part1', 'part2')).rejects.toThrow('holds no results of');
    await expect(shard('3/2', 'odd')).rejects.toThrow('I from 1 to N');
    for (const [share, options, aspect] of [
      ['2/3', {}, 'number of shards'],
      ['2/2', { pathsFile: undefined, paths: ['/p1'] }, 'list of paths'],
      ['2/2', { preset: 'tidy' }, 'rules'],
      ['2/2', { after: project.root }, 'sites'],
    ]) {
      await shard(share, 'odd', options);
      await expect(merge('part1', 'odd')).rejects.toThrow(`differ in their ${aspect}`);
    }
  });
});
