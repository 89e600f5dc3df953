import { defineStore } from 'pinia';
import { computed } from 'vue';
import type inspectArea from '../../../main/host/api/inspect';
import { areaClient } from '../api';
import { useHost } from '../host-store';
import { useLive } from '../use-live';

export const inspect = areaClient<typeof inspectArea>('inspect');

/** The tablespaces and indexes of whatever is open. */
export const useFiles = defineStore('files', () => {
  const host = useHost();
  const readable = (): undefined | null =>
    ['running', 'dead', 'readOnly'].includes(host.status.phase) ? undefined : null;
  const listing = useLive(readable, inspect.files);
  const labels = useLive(readable, inspect.indexes, { follow: () => host.pulse?.schemaVersion });
  const spaces = computed(() => listing.data.value?.spaces ?? []);
  const indexes = computed(() => labels.data.value ?? []);
  /** The users' tables, by their clustered indexes; the dictionary's own have no database. */
  const tables = computed(() =>
    indexes.value
      .filter(({ clustered }) => clustered)
      .sort((a, b) => Number(/^SYS_/.test(a.table)) - Number(/^SYS_/.test(b.table))),
  );
  /** Where a view starts when it has been given no place. */
  const firstSpace = computed(
    () => spaces.value.find(({ role, name }) => role === 'table' && !/^(mysql|sys)\//.test(name)) ?? spaces.value.at(0),
  );
  const spaceName = (id: number): string => spaces.value.find((space) => space.id === id)?.name ?? `#${id}`;
  return { listing: listing.data, error: listing.error, spaces, indexes, tables, firstSpace, spaceName };
});
