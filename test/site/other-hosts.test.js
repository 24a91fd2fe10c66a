import { describe, expect, test } from 'vitest';
import { oneSite, Project, twoSites } from '../support/project.js';
import { linking, page, redirect, startSite, text } from '../support/site.js';

const OWN_ONLY = { settings: { other_hosts: false } };

/** A site whose `/out` redirects to another host. */
async function siteWithRedirect(settings) {
  const other = await startSite({ '*': page('<p>Elsewhere</p>') });
  const { project, site } = await oneSite({ '/': linking('/out'), '/out': redirect(`${other.url}/in`) }, settings);
  return { project, site, other, host: new URL(other.url).host };
}

const COMMANDS = [['crawl'], ['store'], ['diff'], ['learn'], ['explain', '/out']];

describe('other hosts', () => {
  test.for(COMMANDS)('%s names those that it asked, once', async (words) => {
    const { project, host } = await siteWithRedirect();
    const { all } = await project.run(...words);
    expect(all.split(`Asked 1 other host: ${host}. --no-other-hosts`)).toHaveLength(2);
  });

  test.for(COMMANDS)('%s --no-other-hosts asks none, and names them', async (words) => {
    const { project, other, host } = await siteWithRedirect();
    const { all } = await project.run(...words, '--no-other-hosts');
    expect(other.requests).toEqual([]);
    expect(all).toContain(`Left out, as other_hosts is false: what is on ${host}.`);
  });

  test('init writes the setting, and its crawl keeps to it', async () => {
    const { site, other } = await siteWithRedirect();
    const project = new Project();
    expect((await project.run('init', site.url, '--crawl', '--no-other-hosts')).code).toBe(0);
    expect(project.read('sitediff/sitediff.yaml')).toContain('other_hosts: false');
    expect(other.requests).toEqual([]);
  });

  test('a page that redirects to one does not pass unread', async () => {
    const { project } = await siteWithRedirect(OWN_ONLY.settings);
    const { paths } = await project.diff({ paths: ['/', '/out'] });
    expect(paths['/out']).toMatchObject({ result: 'error', message: expect.stringContaining('other_hosts is false') });
    expect(paths['/'].result).toBe('unchanged');
  });

  test('the setting wins over asset_hosts', async () => {
    const other = await startSite({ '*': text('p {}') });
    const { project } = await oneSite(
      { '/': page(`<link rel="stylesheet" href="${other.url}/a.css"><p>a</p>`) },
      { other_hosts: false, asset_hosts: [new URL(other.url).host] },
    );
    await project.diff({ compare: 'assets' });
    expect(other.requests).toEqual([]);
    expect(project.said).toMatch(/Not compared: 1 file on .*, as other_hosts is false/);
  });

  test('a sitemap on one is not read, which stops the run', async () => {
    const other = await startSite({});
    const { project } = await oneSite({ '/': page('a') }, { other_hosts: false, sitemap: `${other.url}/sitemap.xml` });
    await expect(project.diff()).rejects.toThrow('A sitemap could not be read');
    expect(other.requests).toEqual([]);
  });

  test('a run on the two sides alone says nothing of them', async () => {
    const { project } = await twoSites({ '/': page('a') }, { '/': page('a') }, OWN_ONLY);
    expect((await project.diff()).passed).toBe(true);
    expect(project.said).not.toMatch(/other.host/);
  });
});
