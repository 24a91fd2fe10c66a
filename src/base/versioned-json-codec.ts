import { checkVersion } from './files.js';

/** A stored format: JSON whose first key is its version. `name` labels the error about data from a newer release. */
export class VersionedJson<T> {
  constructor(
    private readonly name: string,
    private readonly version: number,
  ) {}

  encode(value: T): string {
    return JSON.stringify({ version: this.version, ...value });
  }

  decode(bytes: Uint8Array): T {
    const stored = JSON.parse(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString());
    checkVersion(this.name, stored.version, this.version);
    return stored;
  }
}
