import { lazyRequire } from '../../base/lazy-load.js';
import { xxh64 } from './xxh64-checksum.js';

const fzstd = lazyRequire<typeof import('fzstd')>('fzstd');

const MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a5;
/** As in zstd's own decoder. */
const MAX_WINDOW_BYTES = 2 ** 27;
/** fzstd moves its whole window after each block, so a small body could keep it busy for hours. */
const MAX_BYTES_MOVED = 2 ** 36;

interface ZstdFrame {
  end: number;
  window: number;
  blocks: number;
  size?: number;
  checksum?: number;
}

const tooLargeError = (): Error => Object.assign(new Error('too large'), { code: 'ERR_BUFFER_TOO_LARGE' });

/**
 * Decompresses zstd, with the signature of zlib's functions. fzstd checks no limit, stated size or checksum, so this
 * does.
 */
export function unzstd(bytes: Buffer, { maxOutputLength }: { maxOutputLength: number }): Buffer {
  const contents: Buffer[] = [];
  let [remainingBytes, bytesMoved] = [maxOutputLength, 0];
  for (let offset = 0; offset < bytes.length; ) {
    if (readLittleEndian(bytes, offset, 4) >>> 4 === SKIPPABLE_MAGIC) {
      offset = checkBounds(bytes, offset + 8 + readLittleEndian(bytes, offset + 4, 4));
      continue;
    }
    const frame = readFrame(bytes, offset);
    if ((frame.size ?? 0) > remainingBytes) throw tooLargeError();
    bytesMoved += frame.window * frame.blocks;
    if (frame.window > MAX_WINDOW_BYTES || bytesMoved > MAX_BYTES_MOVED) throw new Error('its window is too large');
    const content = decompressFrame(bytes.subarray(offset, frame.end), remainingBytes);
    if (content.length !== (frame.size ?? content.length)) throw new Error('wrong size');
    if (frame.checksum !== undefined && frame.checksum !== Number(xxh64(content) & 0xffffffffn)) {
      throw new Error('wrong checksum');
    }
    contents.push(content);
    remainingBytes -= content.length;
    offset = frame.end;
  }
  return Buffer.concat(contents);
}

function decompressFrame(frame: Buffer, remainingBytes: number): Buffer {
  const blocks: Uint8Array[] = [];
  let size = 0;
  new (fzstd().Decompress)((block) => {
    size += block.length;
    if (size > remainingBytes) throw tooLargeError();
    blocks.push(block);
    // Not a Buffer, whose `slice` makes no copy.
  }).push(new Uint8Array(frame), true);
  return Buffer.concat(blocks);
}

/** Reads a frame's header and finds its end, by RFC 8878, section 3.1.1. */
function readFrame(bytes: Buffer, start: number): ZstdFrame {
  if (readLittleEndian(bytes, start, 4) !== MAGIC) throw new Error('not zstd');
  const flags = readLittleEndian(bytes, start + 4, 1);
  const hasWindow = !(flags & 0x20);
  const dictionaryBytes = [0, 1, 2, 4][flags & 3];
  const sizeBytes = [hasWindow ? 0 : 1, 2, 4, 8][flags >> 6];
  let offset = start + (hasWindow ? 6 : 5);
  if (readLittleEndian(bytes, offset, dictionaryBytes)) throw new Error('it needs a dictionary');
  offset += dictionaryBytes;
  const size = sizeBytes ? readLittleEndian(bytes, offset, sizeBytes) + (sizeBytes === 2 ? 256 : 0) : undefined;
  offset += sizeBytes;
  const window = hasWindow ? 2 ** (10 + (bytes[start + 5] >> 3)) * (1 + (bytes[start + 5] & 7) / 8) : (size ?? 0);

  let blocks = 0;
  for (let isLast = false; !isLast; blocks++) {
    const blockHeader = readLittleEndian(bytes, offset, 3);
    const isOneRepeatedByte = (blockHeader & 6) === 2;
    isLast = (blockHeader & 1) === 1;
    offset = checkBounds(bytes, offset + 3 + (isOneRepeatedByte ? 1 : blockHeader >> 3));
  }
  const checksum = flags & 4 ? readLittleEndian(bytes, offset, 4) : undefined;
  return { end: offset + (flags & 4), window, blocks, size, checksum };
}

function readLittleEndian(bytes: Buffer, offset: number, length: number): number {
  return bytes.subarray(offset, checkBounds(bytes, offset + length)).reduceRight((sum, byte) => sum * 256 + byte, 0);
}

function checkBounds(bytes: Buffer, end: number): number {
  if (end > bytes.length) throw new Error('unexpected end of file');
  return end;
}
