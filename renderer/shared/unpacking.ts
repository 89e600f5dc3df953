// Reads the host's messages, with what main/host/packing.ts has packed in them.
import { decode, ExtensionCodec } from '@msgpack/msgpack';
import type { Packing, Run } from '../../main/host/packing';

const PACKING: typeof Packing = { whole: 1, runs: 2 };

const extensionCodec = new ExtensionCodec();

export const unpack = (bytes: Uint8Array): unknown => decode(bytes, { extensionCodec, useBigInt64: true });

function listOf(runs: Run[]): object[] {
  const list: object[] = [];
  for (const [keys, values, count] of runs) {
    for (let made = 0, at = 0; made < count; made++) {
      const item: Record<string, unknown> = {};
      for (const key of keys) item[key] = values[at++];
      list.push(item);
    }
  }
  return list;
}

extensionCodec.register({ type: PACKING.whole, encode: () => null, decode: unpack });
extensionCodec.register({ type: PACKING.runs, encode: () => null, decode: (bytes) => listOf(unpack(bytes) as Run[]) });
