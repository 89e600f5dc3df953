import type consoleArea from '../../../main/host/api/console';
import type schemaArea from '../../../main/host/api/schema';
import { areaClient } from '../../shared/api';

export const consoleApi = areaClient<typeof consoleArea>('console');
export const schemaApi = areaClient<typeof schemaArea>('schema');
