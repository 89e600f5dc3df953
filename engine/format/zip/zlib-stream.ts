// Node's synchronous zlib calls take a stream only whole. This feeds one piece by piece, through the undocumented
// handle that those calls use themselves.
import { constants, type Deflate, type Inflate } from 'node:zlib';
import { CorruptionError } from '../../common/errors';

interface Internals {
  _handle: {
    writeSync(flush: number, from: Buffer, at: number, length: number, to: Buffer, toAt: number, room: number): void;
  };
  /** The room and the input that the last call left. */
  _writeState: Uint32Array;
}

export class ZlibStream {
  private readonly output: Buffer;
  private filled = 0;

  constructor(
    private readonly engine: Deflate | Inflate,
    outputSize: number,
  ) {
    this.output = Buffer.allocUnsafe(outputSize);
    // `feed` throws it.
    engine.on('error', () => {});
  }

  /** Gives the output each time that it is full, and at the end what is left. It is good until the next is asked for. */
  *feed(input: Buffer, isLast: boolean): Generator<Buffer, void, void> {
    const { engine, output } = this;
    const { _handle: handle, _writeState: state } = engine as unknown as Internals;
    const flush = isLast ? constants.Z_FINISH : constants.Z_NO_FLUSH;
    for (let left = input.length; ; left = state[1]) {
      handle.writeSync(flush, input, input.length - left, left, output, this.filled, output.length - this.filled);
      if (engine.errored) throw new CorruptionError(`the compressed data is damaged (${engine.errored.message})`);
      this.filled = (output.length - state[0]) % output.length;
      if (state[0] > 0) break;
      yield output;
    }
    if (isLast && this.filled > 0) yield output.subarray(0, this.filled);
  }

  close(): void {
    this.engine.close();
  }
}
