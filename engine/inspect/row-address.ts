import type { Field } from '../format/record';
import type { IndexInfo } from './index-info';

/** A row by its clustered key, which stays true while its record moves. */
export interface RowAddress {
  space: number;
  index: number;
  /** Each field's stored bytes, in hexadecimal. */
  key: string[];
}

export function rowAddress(index: IndexInfo, key: readonly Field[]): RowAddress {
  return { space: index.space, index: index.id, key: key.map((value) => value?.toString('hex') ?? '') };
}

export const keyOfRow = (row: RowAddress): Buffer[] => row.key.map((hex) => Buffer.from(hex, 'hex'));
