import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import type transferArea from '../../../main/host/api/transfer';
import type { GrantedFile } from '../../../main/host/protocol';
import { areaClient } from '../../shared/api';
import { pickFile } from '../../shared/files';

export const api = areaClient<typeof transferArea>('transfer');

export interface Place {
  database?: string;
  table?: string;
}

/** Which dialog is open. */
export const useTransfer = defineStore('transfer', () => {
  const importing = shallowRef<(Place & { file: GrantedFile }) | null>(null);
  const exporting = shallowRef<(Place & { database: string }) | null>(null);

  async function chooseImport(place: Place): Promise<void> {
    const file = await pickFile(['sql', 'csv', 'tsv', 'txt', 'gz']);
    if (file) importing.value = { ...place, file };
  }

  return { importing, exporting, chooseImport };
});
