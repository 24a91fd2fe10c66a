import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { errorCode } from '../../base/errors.js';
import { ResponseRepairer } from './repair-response-stream.js';

type StreamCallback = (error?: Error | null) => void;

const closedEarlyError = (): Error => Object.assign(new Error('closed early'), { code: 'RESET' });

/**
 * Stands between a socket and undici, whose parser refuses much that libcurl and browsers read. A malformed response is
 * repaired as it arrives, so no request has to be sent again.
 */
export class RepairingSocket extends Duplex {
  private readonly repairer = new ResponseRepairer((bytes) => this.push(bytes) || this.socket.pause());

  constructor(private readonly socket: Socket) {
    super({ readableHighWaterMark: 256 * 1024, decodeStrings: false });
    socket.on('data', (bytes: Buffer) => {
      try {
        this.repairer.receive(bytes);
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
    const isCutOff = this.repairer.endsWithConnection ? !this.socket.remoteAddress : this.repairer.isInChunks;
    if (isCutOff) this.destroy(closedEarlyError());
    else this.push(null);
  }

  private onError(error: Error): void {
    if (!this.repairer.isInResponse) this.push(null);
    // On ECONNRESET, undici would treat a body of unknown length as complete.
    else if (errorCode(error) === 'ECONNRESET') this.destroy(closedEarlyError());
    else this.destroy(error);
  }

  override _read(): void {
    this.socket.resume();
  }

  override _write(data: Buffer | string, encoding: BufferEncoding, done: StreamCallback): void {
    this.repairer.expectResponse();
    this.socket.write(data, encoding);
    done();
  }

  override _destroy(error: Error | null, done: StreamCallback): void {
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
