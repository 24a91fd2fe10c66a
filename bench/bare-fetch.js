// Fetches the paths in a file from each URL, three at a time as SiteDiff does, and drops the bodies.
import { readFileSync } from 'node:fs';
import { Pool } from 'undici';

const [pathsFile, ...urls] = process.argv.slice(2);
const paths = readFileSync(pathsFile, 'utf8').trim().split('\n');

async function fetchAll(url) {
  const pool = new Pool(url);
  let next = 0;
  const lane = async () => {
    while (next < paths.length) await (await pool.request({ path: paths[next++], method: 'GET' })).body.arrayBuffer();
  };
  await Promise.all([lane(), lane(), lane()]);
  await pool.close();
}

await Promise.all(urls.map(fetchAll));
