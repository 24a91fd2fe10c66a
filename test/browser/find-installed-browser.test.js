import { expect, onTestFinished, test, vi } from 'vitest';
import { findBrowser } from '../../src/browser/find-installed-browser.js';
import { Project } from '../support/project.js';

test.skipIf(process.platform === 'win32')(
  'CHROME_PATH comes first, then the PATH, and in one folder the headless shell',
  () => {
    onTestFinished(() => vi.unstubAllEnvs());
    const project = new Project();
    vi.stubEnv('CHROME_PATH', '');
    vi.stubEnv('PATH', `${project.at('first')}:${project.at('last')}`);
    for (const file of ['last/chromium-headless-shell', 'first/google-chrome', 'first/chromium-headless-shell']) {
      project.write(file, '');
      expect(findBrowser()).toBe(project.at(file));
    }
    vi.stubEnv('CHROME_PATH', project.at('first/google-chrome'));
    expect(findBrowser()).toBe(project.at('first/google-chrome'));
  },
);
