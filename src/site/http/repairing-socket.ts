import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { errorCode } from '../../base/errors.js';
import { ReplyMender } from './repair-response.js';

type Done = (error?: Error | null) => void;

const closedEarly = (): Error => Object.assign(new Error('closed early'), { code: 'RESET' });

/**
 * Stands between a connection and undici, whose parser refuses much that libcurl and browsers read.
 * A sloppy reply is mended as it arrives, so no request has to be sent again.
 */
export class MendedSocket extends Duplex {
  private readonly mender = new ReplyMender((bytes) => this.push(bytes) || this.socket.pause());

  constructor(private readonly socket: Socket) {
    super({ readableHighWaterMark: 256 * 1024, decodeStrings: false });
    socket.on('data', (bytes: Buffer) => {
      try {
        this.mender.take(bytes);
      } catch (error) {
        this.destroy(error as Error);
      }
    });
    socket.on('end', () => this.onEnd());
    socket.on('error', (error) => this.onError(error));
    socket.resume();
  }

  private onEnd(): void {
    // Node may report a reset right behind the last bytes as an orderly end, but a reset connection has no peer.
    const isCutOff = this.mender.endsWithConnection ? !this.socket.remoteAddress : this.mender.isInChunks;
    if (isCutOff) this.destroy(closedEarly());
    else this.push(null);
  }

  private onError(error: Error): void {
    if (!this.mender.isInReply) this.push(null);
    // At ECONNRESET, undici would take a body of unknown length for whole.
    else if (errorCode(error) === 'ECONNRESET') this.destroy(closedEarly());
    else this.destroy(error);
  }

  override _read(): void {
    this.socket.resume();
  }

  override _write(data: Buffer | string, encoding: BufferEncoding, done: Done): void {
    this.mender.expectReply();
    this.socket.write(data, encoding);
    done();
  }

  override _destroy(error: Error | null, done: Done): void {
    this.socket.destroy();
    done(error);
  }

  ref(): void {
    this.socket.ref();
  }

  unref(): void {
    this.socket.unref();
  }
}
