import type bufferPoolArea from '../../../main/host/api/buffer-pool';
import { areaClient } from '../../shared/api';

export const api = areaClient<typeof bufferPoolArea>('bufferPool');
