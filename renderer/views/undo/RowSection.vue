<script setup lang="ts">
import { Rows3, SearchX } from '@lucide/vue';
import { ref, watch } from 'vue';
import type { Places } from '../../shared/address';
import { useHost } from '../../shared/host-store';
import { inspect, useFiles } from '../../shared/inspect/client';
import { useNavigation } from '../../shared/navigation';
import { useLive } from '../../shared/use-live';
import EmptyState from '../../shared/widgets/EmptyState.vue';
import LiveContent from '../../shared/widgets/LiveContent.vue';
import { t } from './messages';
import VersionChain from './VersionChain.vue';

const props = defineProps<{ row: NonNullable<Places['undo']['row']> }>();
const files = useFiles();
const host = useHost();
const navigation = useNavigation();
const chain = useLive(() => (props.row.key === '' ? null : props.row), inspect.versions);

const table = ref(0);
const typedKey = ref('');
watch(
  () => props.row.index,
  (index) => (table.value = index),
  { immediate: true },
);
watch(
  () => (typeof props.row.key === 'string' ? props.row.key : chain.data.value?.key),
  (key) => (typedKey.value = key ?? ''),
  { immediate: true },
);

function find(): void {
  const index = files.tables.find(({ id }) => id === table.value);
  if (index) navigation.go({ view: 'undo', row: { space: index.space, index: index.id, key: typedKey.value.trim() } });
}
</script>

<template>
  <Teleport to="#undo-tools" defer>
    <form class="row" @submit.prevent="find">
      <select v-model="table" :aria-label="t('table')">
        <option v-for="index in files.tables" :key="index.id" :value="index.id">{{ index.table }}</option>
      </select>
      <input v-model="typedKey" class="mono" :aria-label="t('keyLabel')" :placeholder="t('key')" />
      <button type="submit">{{ t('find') }}</button>
    </form>
  </Teleport>
  <EmptyState v-if="row.key === ''" :icon="Rows3" :title="t('askRow')" :hint="t('askRowHint')" />
  <LiveContent v-else v-slot="{ data }" :of="chain">
    <div v-if="data.versions.length > 0" class="scroll padded stack">
      <VersionChain :chain="data" :names="data.names" />
      <p v-if="host.running && data.views.length === 0" class="callout">{{ t('noViews') }}</p>
    </div>
    <EmptyState v-else :icon="SearchX" :title="t('noRow', { key: data.key })" :hint="t('noRowHint')" />
  </LiveContent>
</template>

<style scoped>
select {
  max-width: 170px;
}
input {
  width: 110px;
}
</style>
