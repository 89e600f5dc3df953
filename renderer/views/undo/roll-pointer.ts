import type { RollPointer } from '../../../engine/format/system-columns';
import type { Address } from '../../shared/address';

export const pointerText = ({ rollbackSegment, pageNo, offset }: RollPointer): string =>
  `${rollbackSegment}:${pageNo}:${offset}`;

export function pointerAddress({ rollbackSegment, pageNo, offset }: RollPointer, space?: number): Address {
  return { view: 'undo', space, rseg: rollbackSegment, page: pageNo, offset };
}
