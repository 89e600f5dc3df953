<script setup lang="ts">
import { Copy, Crosshair, Download } from '@lucide/vue';
import { computed, ref, watch } from 'vue';
import { saveFile } from '../../shared/files';
import { formatCount } from '../../shared/format';
import { useNavigation } from '../../shared/navigation';
import { copyText, notify } from '../../shared/notices';
import DropMenu from '../../shared/widgets/DropMenu.vue';
import IconButton from '../../shared/widgets/IconButton.vue';
import MenuItem from '../../shared/widgets/MenuItem.vue';
import { consoleApi } from './client';
import { t } from './messages';
import type { ResultRows } from './result-rows';
import ResultGrid, { type Selection } from './ResultGrid.vue';
import ResultText from './ResultText.vue';
import RowDetails from './RowDetails.vue';
import { useConsole } from './store';

const DOUBLE_CLICK_MS = 300;
const FORMATS = { csv: 'CSV', jsonl: 'JSON Lines', sql: 'SQL' } as const;

const { rows, connection } = defineProps<{ rows: ResultRows; connection: string }>();
const store = useConsole();
const navigation = useNavigation();
const { summary } = rows;
const selection = ref<Selection | null>(null);
/** The details narrow the grid as they open, which must not move a row from under a double click. */
const settled = ref(false);
const isText = computed(
  () => summary.rowCount === 1 && summary.tables.length === 0 && rows.row(0)?.some((cell) => cell?.includes('\n')),
);
const showsDetails = computed(
  () => settled.value && store.focused === connection && navigation.current.view === 'console',
);

watch(selection, () => setTimeout(() => (settled.value = true), DOUBLE_CLICK_MS), { once: true });

async function copy(): Promise<void> {
  const { anchor, row } = selection.value ?? { anchor: 0, row: summary.keptRows - 1 };
  const range = { first: Math.min(anchor, row), count: Math.abs(row - anchor) + 1 };
  await copyText(await consoleApi.copy({ result: summary.id, ...range, header: !selection.value }));
}

async function save(format: keyof typeof FORMATS): Promise<void> {
  await saveFile(`${summary.tables[0] ?? 'result'}.${format}`, (grant) => {
    notify(t('exporting', { count: formatCount(summary.keptRows) }));
    return consoleApi.export({ result: summary.id, format, grant });
  });
}

async function showRecord(row: number, table = 0): Promise<void> {
  if (summary.tables.length === 0) return notify(t('needsKey'));
  const place = await consoleApi.locate({ result: summary.id, row, table });
  if (place) navigation.go({ view: 'pages', ...place });
  else notify(t('recordGone'));
}
</script>

<template>
  <div class="toolbar">
    <slot />
    <span class="muted grow ellipsis" data-row-count>
      {{ t('rows', { n: summary.rowCount, count: formatCount(summary.rowCount) }) }}
      <template v-if="summary.keptRows < summary.rowCount"
        >· {{ t('truncated', { count: formatCount(summary.keptRows) }) }}</template
      >
    </span>
    <button
      v-if="selection && summary.tables.length > 0"
      class="quiet"
      :title="t('showRecord', { table: summary.tables[0] })"
      @click="showRecord(selection.row)"
    >
      <Crosshair />{{ t('recordShort') }}
    </button>
    <IconButton :icon="Copy" :label="t('copy')" :disabled="summary.keptRows === 0" @click="copy" />
    <DropMenu align="end">
      <template #trigger>
        <IconButton :icon="Download" :label="t('export')" />
      </template>
      <MenuItem v-for="(name, format) in FORMATS" :key="format" @select="save(format)">{{ name }}</MenuItem>
    </DropMenu>
  </div>
  <p v-if="rows.problem.value" class="callout warning">{{ rows.problem.value }}</p>
  <ResultText v-if="isText" :summary="summary" :start="rows.row(0)!" />
  <ResultGrid v-else v-model:selection="selection" :rows="rows" @activate="showRecord" @copy="copy" />
  <RowDetails
    v-if="selection && showsDetails"
    :summary="summary"
    :row="selection.row"
    @record="showRecord(selection.row, $event)"
  />
</template>
