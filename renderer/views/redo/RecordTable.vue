<script setup lang="ts">
import { computed, useTemplateRef, watch, type ComponentPublicInstance } from 'vue';
import type { RedoRow } from '../../../engine/inspect/redo/log-records';
import { formatCount } from '../../shared/format';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import DataTable, { type Column } from '../../shared/widgets/DataTable.vue';
import PageKindBadge from '../../shared/widgets/PageKindBadge.vue';
import { t } from './messages';

/** A bracket at the left joins the records of one mini-transaction. */
const props = defineProps<{ rows: RedoRow[]; selected?: RedoRow; following: boolean; narrow: boolean }>();
const emit = defineEmits<{ pick: [row: RedoRow] }>();
const table = useTemplateRef<ComponentPublicInstance>('table');

const columns = computed((): Column<RedoRow>[] => [
  { key: 'group', label: '', width: '18px' },
  {
    key: 'lsn',
    label: t('lsn'),
    width: `${24 + 7.3 * formatCount(props.rows[props.rows.length - 1].lsn).length}px`,
    numeric: true,
    text: (row) => formatCount(row.lsn),
  },
  { key: 'type', label: t('type'), width: '2fr', mono: true, text: (row) => row.type.replace('MLOG_', '') },
  { key: 'address', label: t('page'), width: props.narrow ? '84px' : '104px', mono: true },
  ...(props.narrow ? [] : [{ key: 'table', label: t('table'), width: '1.2fr' }]),
  { key: 'summary', label: t('change'), width: '3fr', mono: true },
]);
const selectedAt = computed(() => props.rows.findIndex(({ lsn }) => lsn === props.selected?.lsn));

watch(
  [() => props.rows.at(-1), table],
  () => props.following && (table.value?.$el as Element | undefined)?.scrollTo({ top: Number.MAX_SAFE_INTEGER >>> 8 }),
  { flush: 'post' },
);
</script>

<template>
  <DataTable
    ref="table"
    :label="t('records')"
    :columns="columns"
    :rows="rows"
    :selected="selectedAt"
    @select="emit('pick', $event)"
  >
    <template #group="{ row }">
      <i
        class="bracket"
        :class="{
          first: row.lsn === row.group.lsn,
          last: row.endLsn === row.group.endLsn && row.group.complete,
          current: row.group.lsn === selected?.group.lsn,
        }"
      />
    </template>
    <template #address="{ row: { address, kind } }">
      <AddressLink v-if="address" tabindex="-1" :to="{ view: 'pages', ...address }">
        <PageKindBadge :kind="kind ?? 'unknown'">{{ address.space }}:{{ address.page }}</PageKindBadge>
      </AddressLink>
    </template>
  </DataTable>
</template>

<style scoped>
.bracket {
  position: absolute;
  inset: 0 auto -1px 10px;
  width: 6px;
  border: 0 solid var(--border-strong);
  border-left-width: 2px;
}
.first {
  top: 5px;
  border-top-width: 2px;
  border-top-left-radius: 3px;
}
.last {
  bottom: 5px;
  border-bottom-width: 2px;
  border-bottom-left-radius: 3px;
}
.current {
  border-color: var(--accent);
}
</style>
