// Answers with thousands of small objects, such as a crowded page. renderer/shared/unpacking.ts is the other end.
import { encode, ExtData, ExtensionCodec } from '@msgpack/msgpack';

/** MessagePack extension types. */
export const Packing = { whole: 1, runs: 2 } as const;

/** Neighbours in a list that have the same keys: the keys once, and then the values of one object after another. */
export type Run = [keys: string[], values: unknown[], count: number];

const SHORTEST_PACKED = 32;

const isRecord = (value: unknown): value is Record<string, unknown> => value?.constructor === Object;

function runsOf(list: Record<string, unknown>[]): Run[] {
  const runs: Run[] = [];
  for (const item of list) {
    const keys = Object.keys(item).filter((key) => item[key] !== undefined);
    let run = runs.at(-1);
    if (run?.[0].length !== keys.length || run[0].some((key, at) => key !== keys[at])) runs.push((run = [keys, [], 0]));
    for (const key of keys) run[1].push(item[key]);
    run[2]++;
  }
  return runs;
}

const extensionCodec = new ExtensionCodec();
const options = { extensionCodec, ignoreUndefined: true, useBigInt64: true };
extensionCodec.register({
  type: Packing.runs,
  encode: (value) =>
    Array.isArray(value) && value.length >= SHORTEST_PACKED && value.every(isRecord)
      ? encode(runsOf(value), options)
      : null,
  decode: () => null,
});

/** Halves the answer, and lets the host pass it on unread. So only the renderer gets it back as it was. */
export const packedForRenderer = <T>(value: T): T => new ExtData(Packing.whole, encode(value, options)) as T;
