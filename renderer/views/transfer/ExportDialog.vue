<script setup lang="ts">
import { reactive } from 'vue';
import type { RowFormatName } from '../../../engine/reader/row-writers';
import { saveFile } from '../../shared/files';
import { formatCount } from '../../shared/format';
import { notify } from '../../shared/notices';
import ModalDialog from '../../shared/widgets/ModalDialog.vue';
import SegmentedControl from '../../shared/widgets/SegmentedControl.vue';
import { t } from './messages';
import { api } from './store';
import TaskProgress from './TaskProgress.vue';
import { useTask } from './use-task';

const FORMATS: { value: RowFormatName; label: string }[] = [
  { value: 'sql', label: 'SQL' },
  { value: 'csv', label: 'CSV' },
  { value: 'jsonl', label: 'JSON Lines' },
];

const { database, table } = defineProps<{ database: string; table?: string }>();
const emit = defineEmits<{ close: [] }>();
const choice = reactive({ format: 'sql' as RowFormatName, definitions: true, rows: true, byteOrderMark: false });
const { progress, error, run, cancel } = useTask();

async function save(): Promise<void> {
  const wanted = {
    ...choice,
    database,
    tables: table ? [table] : [],
    byteOrderMark: choice.byteOrderMark && choice.format === 'csv',
  };
  const rows = await run('exporting', (options) =>
    saveFile(`${table ?? database}.${choice.format}`, (grant) => api.export({ ...wanted, grant }, options)),
  );
  if (rows === null) return;
  notify(t('exported', { rows: formatCount(rows), n: rows }));
  emit('close');
}
</script>

<template>
  <ModalDialog :title="t('exportTitle', { name: table ? `${database}.${table}` : database })" @close="emit('close')">
    <div v-if="table"><SegmentedControl v-model="choice.format" :label="t('format')" :options="FORMATS" /></div>
    <p class="muted">{{ t(`${choice.format}Hint`) }}</p>
    <div v-if="choice.format === 'sql'" class="row">
      <label><input v-model="choice.definitions" type="checkbox" /> {{ t('definitions') }}</label>
      <label><input v-model="choice.rows" type="checkbox" /> {{ t('rows') }}</label>
    </div>
    <label v-if="choice.format === 'csv'"
      ><input v-model="choice.byteOrderMark" type="checkbox" /> {{ t('byteOrderMark') }}</label
    >
    <TaskProgress v-if="progress" :progress="progress" />
    <p v-if="error" class="callout danger" role="alert">{{ error }}</p>
    <template #actions>
      <button @click="progress ? cancel() : emit('close')">{{ t('cancel') }}</button>
      <button
        class="primary"
        :disabled="progress !== null || (choice.format === 'sql' && !choice.definitions && !choice.rows)"
        @click="save"
      >
        {{ t('export') }}
      </button>
    </template>
  </ModalDialog>
</template>
