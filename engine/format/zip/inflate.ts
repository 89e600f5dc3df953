import { type Inflate, inflateSync, type ZlibOptions } from 'node:zlib';
import { CorruptionError, messageOf } from '../../common/errors';

/** Unpacks the zlib stream with which `packed` starts, into at most `limit` bytes; `used` is the stream's length. */
export function inflate(packed: Uint8Array, limit: number, options?: ZlibOptions): { bytes: Buffer; used: number } {
  try {
    const result = inflateSync(packed, { ...options, maxOutputLength: Math.max(1, limit), info: true });
    const { buffer, engine } = result as unknown as { buffer: Buffer; engine: Inflate };
    return { bytes: buffer, used: engine.bytesWritten };
  } catch (error) {
    throw new CorruptionError(`the compressed data is damaged (${messageOf(error)})`);
  }
}
