import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** Linux keeps each process's high-water mark. Elsewhere no memory is reported. */
function peakMegabytes(pid) {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
  } catch {
    return 0;
  }
}

/** Runs a whole process. Any exit code but the expected one ends the benchmark: a failed run has no time. */
export function timeProcess({ command: [program, ...words], cwd, exitCode = 0 }) {
  return new Promise((resolve, reject) => {
    const startedAt = performance.now();
    const child = spawn(program, words, { cwd, stdio: ['ignore', 'ignore', 'pipe'] });
    let errors = '';
    let megabytes = 0;
    child.stderr.on('data', (text) => {
      errors += text;
    });
    const watch = setInterval(() => {
      megabytes = Math.max(megabytes, peakMegabytes(child.pid));
    }, 20).unref();
    child.on('error', reject).on('close', (code) => {
      clearInterval(watch);
      if (code === exitCode) resolve({ seconds: (performance.now() - startedAt) / 1000, megabytes });
      else reject(new Error(`${[program, ...words].join(' ')} exited ${code}, not ${exitCode}\n${errors}`));
    });
  });
}

/** Runs the contestants in turn, so that a slow spell of the machine hits them alike, and prints each beside the first. */
export async function contest(title, contestants, runs) {
  const results = contestants.map(() => []);
  for (let run = 0; run < runs; run++) {
    for (const [index, contestant] of contestants.entries()) {
      contestant.prepare?.();
      results[index].push(await timeProcess(contestant));
    }
  }
  console.log(`\n${title} (median of ${runs})`);
  const times = results.map((own) => median(own.map(({ seconds }) => seconds)));
  for (const [index, { name }] of contestants.entries()) {
    const megabytes = Math.max(...results[index].map((result) => result.megabytes));
    const memory = megabytes > 0 ? `${megabytes.toFixed(0)} MB` : '';
    const ratio = index > 0 ? `${(times[index] / times[0]).toFixed(2)} × the time of "${contestants[0].name}"` : '';
    console.log(`  ${name.padEnd(24)} ${times[index].toFixed(2).padStart(7)} s ${memory.padStart(8)}  ${ratio}`);
  }
}
