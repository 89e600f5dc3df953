<script setup lang="ts">
import { computed } from 'vue';
import type { UndoRecordView } from '../../../engine/inspect/undo-records';
import type { UndoLogDetail } from '../../../engine/inspect/undo/undo-logs';
import type { Address } from '../../shared/address';
import { useNavigation } from '../../shared/navigation';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import DataTable, { type Column } from '../../shared/widgets/DataTable.vue';
import PageKindBadge from '../../shared/widgets/PageKindBadge.vue';
import { t } from './messages';
import UndoRecordDetails from './UndoRecordDetails.vue';

/** One undo log: its page list, and its records on one of the pages. */
const props = defineProps<{ detail: UndoLogDetail; offset?: number }>();
const navigation = useNavigation();

const columns = computed((): Column<UndoRecordView>[] => [
  { key: 'undoNo', label: t('undoNo'), width: '64px', numeric: true },
  { key: 'type', label: t('type'), width: '126px', mono: true, text: (row) => row.type.replace('TRX_UNDO_', '') },
  { key: 'table', label: t('table'), width: '1fr', text: (row) => row.table ?? t('tableNo', { n: row.tableId }) },
  { key: 'key', label: t('key'), width: '1fr', mono: true },
  {
    key: 'changed',
    label: t('oldValues'),
    width: '2fr',
    mono: true,
    text: (row) => row.changed.map(({ name, text }) => `${name}=${text}`).join(', '),
  },
]);
const selected = computed(() =>
  Math.max(
    0,
    props.detail.records.findIndex(({ offset }) => offset === props.offset),
  ),
);

function addressIn(page: number, offset?: number): Address {
  const { log, rollbackSegment } = props.detail;
  return {
    view: 'undo',
    space: log.space,
    rseg: rollbackSegment?.id,
    page,
    offset: offset ?? (page === log.page ? log.offset : undefined),
  };
}
</script>

<template>
  <div class="toolbar" data-undo-log>
    <AddressLink :to="{ view: 'pages', space: detail.log.space, page: detail.log.page, offset: detail.log.offset }">
      <b>{{ t('trx', { n: detail.log.trxId }) }}</b> {{ t(detail.log.kind) }}
    </AddressLink>
    <span class="badge" :class="{ warning: detail.log.state === 'ACTIVE' }">{{ detail.log.state }}</span>
    <span v-if="detail.log.commitNo" class="muted">{{ t('commitNo', { n: detail.log.commitNo }) }}</span>
    <span class="grow" />
    <span class="muted">{{ t('pageList') }}</span>
    <template v-for="({ page, position }, at) in detail.pages" :key="page">
      <span v-if="at > 0" class="faint" aria-hidden="true">{{
        position > detail.pages[at - 1].position + 1 ? '…' : '⇄'
      }}</span>
      <AddressLink class="mono page" :aria-current="page === detail.page" :to="addressIn(page)"
        ><PageKindBadge kind="undo">{{ page }}</PageKindBadge></AddressLink
      >
    </template>
    <span v-if="detail.pages[detail.pages.length - 1].position + 1 < detail.log.pageCount" class="faint"
      >… {{ t('pages', { n: detail.log.pageCount }) }}</span
    >
  </div>
  <p v-if="detail.problem" class="callout danger" role="alert">{{ detail.problem }}</p>
  <template v-if="detail.records.length > 0">
    <DataTable
      :label="t('records')"
      :columns="columns"
      :rows="detail.records"
      :selected="selected"
      @select="navigation.go(addressIn($event.page, $event.offset), { replace: true })"
    />
    <UndoRecordDetails :space="detail.log.space" :record="detail.records[selected]" />
  </template>
  <p v-else class="padded muted">{{ t('noRecords') }}</p>
</template>

<style scoped>
.page {
  padding: 1px 4px;
  border-radius: 3px;
}
.page[aria-current='true'] {
  background: var(--selected);
}
</style>
