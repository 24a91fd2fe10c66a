const P1 = 0x9e3779b185ebca87n;
const P2 = 0xc2b2ae3d27d4eb4fn;
const P3 = 0x165667b19e3779f9n;
const P4 = 0x85ebca77c2b2ae63n;
const P5 = 0x27d4eb2f165667c5n;

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint): bigint => wrap(value << bits) | (wrap(value) >> (64n - bits));
const round = (sum: bigint, word: bigint): bigint => wrap(rotate(wrap(sum + word * P2), 31n) * P1);

/** XXH64 with the seed 0, from which zstd takes its checksum. */
export function xxh64(bytes: Buffer): bigint {
  const { length } = bytes;
  let offset = 0;
  let hash = P5;
  if (length >= 32) {
    const lanes = [wrap(P1 + P2), P2, 0n, wrap(-P1)];
    for (; offset < length - (length % 32); offset += 8) {
      const lane = (offset / 8) % 4;
      lanes[lane] = round(lanes[lane], bytes.readBigUInt64LE(offset));
    }
    hash = rotate(lanes[0], 1n) + rotate(lanes[1], 7n) + rotate(lanes[2], 12n) + rotate(lanes[3], 18n);
    for (const lane of lanes) hash = wrap((hash ^ round(0n, lane)) * P1 + P4);
  }
  hash += BigInt(length);
  for (; offset + 8 <= length; offset += 8)
    hash = rotate(hash ^ round(0n, bytes.readBigUInt64LE(offset)), 27n) * P1 + P4;
  for (; offset + 4 <= length; offset += 4)
    hash = rotate(hash ^ (BigInt(bytes.readUInt32LE(offset)) * P1), 23n) * P2 + P3;
  for (; offset < length; offset++) hash = rotate(hash ^ (BigInt(bytes[offset]) * P5), 11n) * P1;
  hash = wrap(hash);
  hash = wrap((hash ^ (hash >> 33n)) * P2);
  hash = wrap((hash ^ (hash >> 29n)) * P3);
  return hash ^ (hash >> 32n);
}
