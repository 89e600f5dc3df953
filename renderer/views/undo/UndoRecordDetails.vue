<script setup lang="ts">
import { History } from '@lucide/vue';
import { computed } from 'vue';
import type { NamedValue, UndoRecordView } from '../../../engine/inspect/undo-records';
import { explain } from '../../shared/inspect/glossary/glossary';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import DetailsPanel from '../../shared/widgets/DetailsPanel.vue';
import FieldList, { type Field } from '../../shared/widgets/FieldList.vue';
import { t } from './messages';
import { pointerAddress, pointerText } from './roll-pointer';

const props = defineProps<{ space: number; record: UndoRecordView }>();

const asFields = (values: NamedValue[]): Field[] => values.map(({ name, text }) => ({ label: name, value: text }));

const fields = computed((): Field[] => {
  const { table, tableId, key, page, offset } = props.record;
  return [
    { label: t('table'), value: table ?? t('tableNo', { n: tableId }) },
    { label: t('key'), value: key },
    { label: t('bytes'), value: `${page}:${offset}`, to: { view: 'pages', space: props.space, page, offset } },
  ];
});

const before = computed((): Field[] => {
  const { previous } = props.record;
  if (!previous) return [];
  const { trxId, rollPointer } = previous;
  // The undo of an insert is dropped at commit, so the place that it had means nothing.
  const to = rollPointer.insert ? undefined : pointerAddress(rollPointer);
  return [
    { label: 'DB_TRX_ID', value: trxId, note: explain('undoOldTrxId') },
    {
      label: 'DB_ROLL_PTR',
      value: `${rollPointer.insert ? 'insert ' : ''}${pointerText(rollPointer)}`,
      note: explain('undoOldRollPointer'),
      to,
    },
  ];
});
</script>

<template>
  <DetailsPanel :title="t('recordTitle', { n: record.undoNo })">
    <p>
      <span class="mono">{{ record.type }}</span><br /><span class="muted">{{ explain(record.type) }}</span>
    </p>
    <p v-if="record.problem" class="callout danger">{{ record.problem }}</p>
    <p v-else-if="!record.table" class="callout">{{ t('unknownTable') }}</p>
    <FieldList :fields="fields" />
    <AddressLink v-if="record.row" class="row versions" :to="{ view: 'undo', row: record.row }"
      ><History aria-hidden="true" />{{ t('rowVersions') }}</AddressLink
    >
  </DetailsPanel>
  <DetailsPanel v-if="before.length > 0" :title="t('before')">
    <FieldList :fields="[...asFields(record.changed), ...before]" />
  </DetailsPanel>
  <DetailsPanel v-if="record.indexed.length > 0" :title="t('indexed')">
    <p class="muted">{{ t('indexedNote') }}</p>
    <FieldList :fields="asFields(record.indexed)" />
  </DetailsPanel>
</template>

<style scoped>
.versions {
  gap: 5px;
}
</style>
