/** Quotes an argument, if need be, so that the user can paste it into a shell. */
export function quoteForShell(argument: string): string {
  if (/^[\w.,:/-]+$/.test(argument)) return argument;
  if (process.platform !== 'win32') return `'${argument.replaceAll("'", "'\\''")}'`;
  // cmd knows only double quotes, but PowerShell treats $, ` and " inside those as special.
  return /[$`"]/.test(argument) ? `'${argument.replaceAll("'", "''")}'` : `"${argument}"`;
}

/** Every shell on Windows takes forward slashes, while a backslash may escape a quote. */
export const quotePathForShell = (file: string): string =>
  quoteForShell(process.platform === 'win32' ? file.replaceAll('\\', '/') : file);
