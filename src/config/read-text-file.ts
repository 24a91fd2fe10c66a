import { isUtf8 } from 'node:buffer';
import { SiteDiffError } from '../base/errors.js';
import type { Listener } from '../base/events.js';
import { readIfPresent } from '../base/files.js';
import { decodeAs } from '../site/decode-body.js';

/**
 * Reads a file that a person saved: UTF-8 or UTF-16, with or without a byte order mark, or Windows-1252; any line ends.
 */
export function readText(file: string, emit: Listener): string {
  const bytes = readIfPresent(file);
  if (!bytes) throw new SiteDiffError(`${file || '""'}: no such file`);
  return decodeSavedText(bytes, file, emit);
}

export function decodeSavedText(bytes: Buffer, name: string, emit: Listener): string {
  const text = decode(bytes, name, emit);
  if (text.includes('\0')) throw new SiteDiffError(`${name}: this is not a text file. Save it as UTF-8 text.`);
  return text.replace(/^\ufeff/gm, '').replace(/\r\n?/g, '\n');
}

function decode(bytes: Buffer, name: string, emit: Listener): string {
  const byteOrderMark = bytes.toString('hex', 0, 2);
  if (byteOrderMark === 'fffe' || (bytes[0] && bytes[1] === 0)) return decodeAs(bytes, 'utf-16le');
  if (byteOrderMark === 'feff' || (bytes[0] === 0 && bytes[1])) return decodeAs(bytes, 'utf-16be');
  if (isUtf8(bytes) || bytes.includes(0)) return bytes.toString();

  // Line by line, because a file that was added to in another editor holds both encodings.
  const lines = bytes
    .toString('latin1')
    .split(/\r\n?|\n/)
    .map((line) => Buffer.from(line, 'latin1'));
  const text = lines.map((line) => (isUtf8(line) ? line.toString() : decodeAs(line, 'windows-1252')));
  const guessedLine = lines.findIndex((line, index) => !isUtf8(line) && !/^\s*#/.test(text[index]));
  if (guessedLine >= 0) {
    const word = /[\p{L}\d]*[^\0-\x7f][\p{L}\d]*/u.exec(text[guessedLine])?.[0];
    const advice = 'If that is wrong, save the file as UTF-8.';
    emit({
      type: 'warning',
      message: `${name}:${guessedLine + 1}: not UTF-8, so read as Windows-1252 ("${word}"). ${advice}`,
    });
  }
  return text.join('\n');
}
