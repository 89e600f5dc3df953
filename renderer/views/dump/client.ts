import type dumpArea from '../../../main/host/api/dump';
import { areaClient } from '../../shared/api';

export const api = areaClient<typeof dumpArea>('dump');
