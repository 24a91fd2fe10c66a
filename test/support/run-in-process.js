import { format } from 'node:util';
import { vi } from 'vitest';
import { main } from '../../src/cli/main.js';

const LISTENED_TO = [
  [process, 'SIGINT'],
  [process.stdout, 'error'],
];

let isRunning = false;

/** Runs the command's source in this process, which takes a twentieth of the time, and gives its output and exit code. */
export async function runInProcess(words, folder) {
  if (isRunning) throw new Error("Commands that run side by side need the option { tags: 'process' }.");
  isRunning = true;
  const output = { out: '', err: '' };
  const collect = (key) => (text) => {
    output[key] += text;
    return true;
  };
  const spies = [
    vi.spyOn(process.stdout, 'write').mockImplementation(collect('out')),
    vi.spyOn(process.stderr, 'write').mockImplementation(collect('err')),
    vi.spyOn(console, 'log').mockImplementation((...values) => collect('out')(`${format(...values)}\n`)),
  ];
  const earlierListeners = LISTENED_TO.map(([emitter, event]) => emitter.listeners(event));
  const earlierFolder = process.cwd();
  process.chdir(folder);
  try {
    await main(words);
    return { ...output, code: process.exitCode ?? 0, all: output.out + output.err };
  } finally {
    process.exitCode = undefined;
    process.chdir(earlierFolder);
    for (const spy of spies) spy.mockRestore();
    for (const [index, [emitter, event]] of LISTENED_TO.entries()) {
      for (const listener of emitter.listeners(event))
        if (!earlierListeners[index].includes(listener)) emitter.off(event, listener);
    }
    isRunning = false;
  }
}
