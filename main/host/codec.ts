import { Decoder, Encoder } from '@msgpack/msgpack';

// Structured cloning would copy the whole buffer behind a page's bytes; MessagePack copies only the page.
const encoder = new Encoder({ useBigInt64: true, ignoreUndefined: true });
const decoder = new Decoder({ useBigInt64: true });

export const serialize = (message: unknown): Uint8Array => encoder.encode(message);
export const deserialize = (bytes: Uint8Array): unknown => decoder.decode(bytes);
