import { onDemand } from '../../base/on-demand.js';
import { xxh64 } from './xxh64.js';

const fzstd = onDemand<typeof import('fzstd')>('fzstd');

const MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a5;
/** As in zstd's own decoder. */
const LARGEST_WINDOW = 2 ** 27;
/** fzstd moves its whole window after each block, so a small body could keep it busy for hours. */
const MOST_BYTES_MOVED = 2 ** 36;

interface Frame {
  end: number;
  window: number;
  blocks: number;
  size?: number;
  checksum?: number;
}

const tooLarge = (): Error => Object.assign(new Error('too large'), { code: 'ERR_BUFFER_TOO_LARGE' });

/** Like zlib's functions. fzstd heeds no limit, stated size or checksum, so those are checked here. */
export function unzstd(bytes: Buffer, { maxOutputLength }: { maxOutputLength: number }): Buffer {
  const contents: Buffer[] = [];
  let [room, moved] = [maxOutputLength, 0];
  for (let at = 0; at < bytes.length; ) {
    if (numberAt(bytes, at, 4) >>> 4 === SKIPPABLE_MAGIC) {
      at = within(bytes, at + 8 + numberAt(bytes, at + 4, 4));
      continue;
    }
    const frame = frameAt(bytes, at);
    if ((frame.size ?? 0) > room) throw tooLarge();
    moved += frame.window * frame.blocks;
    if (frame.window > LARGEST_WINDOW || moved > MOST_BYTES_MOVED) throw new Error('its window is too large');
    const content = unpack(bytes.subarray(at, frame.end), room);
    if (content.length !== (frame.size ?? content.length)) throw new Error('wrong size');
    if (frame.checksum !== undefined && frame.checksum !== Number(xxh64(content) & 0xffffffffn)) {
      throw new Error('wrong checksum');
    }
    contents.push(content);
    room -= content.length;
    at = frame.end;
  }
  return Buffer.concat(contents);
}

function unpack(frame: Buffer, room: number): Buffer {
  const blocks: Uint8Array[] = [];
  let size = 0;
  new (fzstd().Decompress)((block) => {
    size += block.length;
    if (size > room) throw tooLarge();
    blocks.push(block);
    // Not a Buffer, whose `slice` makes no copy.
  }).push(new Uint8Array(frame), true);
  return Buffer.concat(blocks);
}

/** Follows the layout in RFC 8878, section 3.1.1. */
function frameAt(bytes: Buffer, start: number): Frame {
  if (numberAt(bytes, start, 4) !== MAGIC) throw new Error('not zstd');
  const flags = numberAt(bytes, start + 4, 1);
  const hasWindow = !(flags & 0x20);
  const dictionaryBytes = [0, 1, 2, 4][flags & 3];
  const sizeBytes = [hasWindow ? 0 : 1, 2, 4, 8][flags >> 6];
  let at = start + (hasWindow ? 6 : 5);
  if (numberAt(bytes, at, dictionaryBytes)) throw new Error('it needs a dictionary');
  at += dictionaryBytes;
  const size = sizeBytes ? numberAt(bytes, at, sizeBytes) + (sizeBytes === 2 ? 256 : 0) : undefined;
  at += sizeBytes;
  const window = hasWindow ? 2 ** (10 + (bytes[start + 5] >> 3)) * (1 + (bytes[start + 5] & 7) / 8) : (size ?? 0);

  let blocks = 0;
  for (let isLast = false; !isLast; blocks++) {
    const head = numberAt(bytes, at, 3);
    const isOneRepeatedByte = (head & 6) === 2;
    isLast = (head & 1) === 1;
    at = within(bytes, at + 3 + (isOneRepeatedByte ? 1 : head >> 3));
  }
  const checksum = flags & 4 ? numberAt(bytes, at, 4) : undefined;
  return { end: at + (flags & 4), window, blocks, size, checksum };
}

function numberAt(bytes: Buffer, at: number, length: number): number {
  return bytes.subarray(at, within(bytes, at + length)).reduceRight((sum, byte) => sum * 256 + byte, 0);
}

function within(bytes: Buffer, end: number): number {
  if (end > bytes.length) throw new Error('unexpected end of file');
  return end;
}
