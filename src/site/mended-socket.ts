import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { errorCode } from '../base/errors.js';
import { ReplyMender } from './reply-mender.js';

type Done = (error?: Error | null) => void;

const closedEarly = (): Error => Object.assign(new Error('closed early'), { code: 'RESET' });

/**
 * Stands between a connection and undici, whose parser refuses much that libcurl and browsers read.
 * A sloppy reply is mended as it arrives, so no request has to be sent again.
 */
export class MendedSocket extends Duplex {
  private readonly mender = new ReplyMender((bytes) => this.push(bytes) || this.socket.pause());

  constructor(private readonly socket: Socket) {
    super({ readableHighWaterMark: 256 * 1024 });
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
    if (this.mender.isInChunks) this.destroy(closedEarly());
    else if (!this.mender.endsWithConnection) this.push(null);
    // Node reports a reset right behind the last bytes as an orderly end. Writing nothing tells the two apart.
    else this.socket.write('', (error) => (error ? this.onError(error) : this.push(null)));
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

  override _write(bytes: Buffer, _encoding: string, done: Done): void {
    this.mender.expectReply();
    this.socket.write(bytes);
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
