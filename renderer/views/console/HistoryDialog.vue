<script setup lang="ts">
import { computed, ref } from 'vue';
import { rowAfterKey } from '../../shared/list-keys';
import ConnectionChip from '../../shared/widgets/ConnectionChip.vue';
import DataTable, { type Column } from '../../shared/widgets/DataTable.vue';
import EmptyState from '../../shared/widgets/EmptyState.vue';
import ModalDialog from '../../shared/widgets/ModalDialog.vue';
import { history, type HistoryEntry } from './history';
import { t } from './messages';

const emit = defineEmits<{ close: []; choose: [sql: string] }>();
const search = ref('');
const selected = ref(0);
const found = computed(() =>
  history.entries.filter(({ sql }) => sql.toLowerCase().includes(search.value.toLowerCase())),
);
const columns: Column<HistoryEntry>[] = [
  { key: 'connection', label: '', width: '36px' },
  { key: 'sql', label: 'SQL', mono: true },
  {
    key: 'time',
    label: '',
    width: '170px',
    text: ({ time }) => new Date(time).toLocaleString(document.documentElement.lang),
  },
];

function choose(entry: HistoryEntry | undefined): void {
  if (!entry) return;
  emit('choose', entry.sql);
  emit('close');
}
</script>

<template>
  <ModalDialog :title="t('historyTitle')" :width="820" @close="emit('close')">
    <input
      v-model="search"
      :aria-label="t('search')"
      :placeholder="t('search')"
      @input="selected = 0"
      @keydown.up.down="selected = rowAfterKey($event, selected, found.length) ?? 0"
      @keydown.enter.prevent="choose(found[selected])"
    />
    <div class="column entries">
      <DataTable
        v-if="found.length > 0"
        :label="t('historyTitle')"
        :columns="columns"
        :rows="found"
        :selected="selected"
        @select="(_, at) => (selected = at)"
        @activate="choose"
      >
        <template #connection="{ row }"><ConnectionChip :name="row.connection" /></template>
      </DataTable>
      <EmptyState v-else :title="t('noHistory')" />
    </div>
    <template #actions>
      <button class="quiet" @click="history.entries = []">{{ t('clearHistory') }}</button>
      <button class="primary" :disabled="!found[selected]" @click="choose(found[selected])">{{ t('insert') }}</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.entries {
  height: 360px;
}
</style>
