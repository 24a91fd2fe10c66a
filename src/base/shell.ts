/** A word as the user's shell must be given it. */
export function shellWord(word: string): string {
  if (/^[\w.,:/-]+$/.test(word)) return word;
  if (process.platform !== 'win32') return `'${word.replaceAll("'", "'\\''")}'`;
  // cmd knows only double quotes, in which PowerShell would expand these.
  return /[$`"]/.test(word) ? `'${word.replaceAll("'", "''")}'` : `"${word}"`;
}

/** Every shell on Windows takes forward slashes, while a backslash may escape a quote. */
export const shellPath = (file: string): string =>
  shellWord(process.platform === 'win32' ? file.replaceAll('\\', '/') : file);
