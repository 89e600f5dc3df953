<script setup lang="ts">
import { LifeBuoy } from '@lucide/vue';
import { computed } from 'vue';
import type { Places } from '../../shared/address';
import { useHost } from '../../shared/host-store';
import { useNavigation } from '../../shared/navigation';
import { useLive } from '../../shared/use-live';
import EmptyState from '../../shared/widgets/EmptyState.vue';
import LiveContent from '../../shared/widgets/LiveContent.vue';
import { api } from './client';
import { t } from './messages';
import TableRows from './TableRows.vue';

const props = defineProps<{ place: Places['dump'] }>();
const host = useHost();
const navigation = useNavigation();

const tables = useLive(() => undefined, api.tables, { follow: () => null });
const table = computed({
  get: () => tables.data.value?.find((name) => name === props.place.table) ?? tables.data.value?.[0] ?? '',
  set: (name) => navigation.go({ view: 'dump', table: name }),
});
</script>

<template>
  <div class="column grow">
    <LiveContent v-slot="{ data }" :of="tables">
      <EmptyState v-if="data.length === 0" :icon="LifeBuoy" :title="t('noTables')" :hint="t('noTablesHint')" />
      <TableRows v-else :key="`${host.status.generation} ${table}`" :table="table">
        <select v-if="data.length > 1" v-model="table" :aria-label="t('table')">
          <option v-for="name in data" :key="name">{{ name }}</option>
        </select>
      </TableRows>
    </LiveContent>
  </div>
</template>
