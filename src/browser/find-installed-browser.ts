import fs from 'node:fs';
import path from 'node:path';
import { SiteDiffError } from '../base/errors.js';

/** The headless shell is Chromium without a user interface. It draws the same pixels with less work. */
const HEADLESS_SHELLS = ['chromium-headless-shell', 'chrome-headless-shell'];
const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const MAC_PATHS = ['Google Chrome', 'Chromium', 'Microsoft Edge'].map(
  (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
);
const WINDOWS_PATHS = ['Google\\Chrome\\Application\\chrome.exe', 'Microsoft\\Edge\\Application\\msedge.exe'];

export const INSTALL_HINT =
  'Install Chrome, Chromium or Edge (on Debian: apt-get install chromium), or set CHROME_PATH to the program of one.';

/** The path of the browser's program: `CHROME_PATH`, or else the first that is installed. */
export function findBrowser(): string {
  const { CHROME_PATH, PATH = '', PROGRAMFILES, LOCALAPPDATA, 'PROGRAMFILES(X86)': programFiles32 } = process.env;
  if (CHROME_PATH) {
    if (fs.statSync(CHROME_PATH, { throwIfNoEntry: false })?.isFile()) return CHROME_PATH;
    throw new SiteDiffError(`CHROME_PATH names ${CHROME_PATH}, which is no file. ${INSTALL_HINT}`);
  }
  const found = [
    ...PATH.split(path.delimiter).flatMap((folder) =>
      [...HEADLESS_SHELLS, ...COMMANDS].map((name) => path.resolve(folder || '/', name)),
    ),
    ...MAC_PATHS,
    ...WINDOWS_PATHS.flatMap((name) =>
      [PROGRAMFILES, programFiles32, LOCALAPPDATA].flatMap((folder) => (folder ? [path.join(folder, name)] : [])),
    ),
  ].find((file) => fs.existsSync(file));
  if (!found) throw new SiteDiffError(`Pages must be drawn, but no browser was found. ${INSTALL_HINT}`);
  return found;
}
