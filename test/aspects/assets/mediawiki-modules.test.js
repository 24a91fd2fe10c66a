// MediaWiki gives each module a version that differs between two equal copies.
import { expect, test } from 'vitest';
import { diffWithAssets, js } from '../../support/assets.js';
import { page } from '../../support/site.js';

const [STARTUP, MODULES] = ['/load.php?lang=en&modules=startup&only=scripts', '/load.php?lang=en&modules=site'];

function wiki(version, hour) {
  const list = Array.from({ length: 30 }, (_, n) => `["skin.part${n}","${version}",[1,2]],["steady${n}","abcde"]`);
  const code = `mw.loader.implement("base@${version}",function(){start(1,2)});mw.loader.implement("site","var open=${hour}")`;
  return {
    '/': page([STARTUP, MODULES].map((url) => `<script src="${url}"></script>`).join('')),
    [STARTUP]: js(`mw.loader.register([${list}])`),
    [MODULES]: js(code),
  };
}

const PRESET = { settings: { preset: 'mediawiki' } };

test('with the preset, equal copies pass', async () => {
  expect((await diffWithAssets(wiki('1e7q7', 8), wiki('f77g1', 8), PRESET)).passed).toBe(true);
});

test.each([
  ['with', PRESET],
  ['without', {}],
])('%s the preset, an edit of a module has a group of its own', async (_, config) => {
  const { groups } = await diffWithAssets(wiki('1e7q7', 8), wiki('f77g1', 9), config);
  expect(groups.filter(({ title }) => /open=8.*open=9/.test(title))).toHaveLength(1);
});
