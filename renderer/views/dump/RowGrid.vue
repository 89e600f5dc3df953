<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { DefinitionView, PreviewRow } from '../../../main/host/api/dump/preview';
import type { Address } from '../../shared/address';
import { useNavigation } from '../../shared/navigation';
import DataTable, { type Column } from '../../shared/widgets/DataTable.vue';
import DetailsPanel from '../../shared/widgets/DetailsPanel.vue';
import FieldList, { type Field } from '../../shared/widgets/FieldList.vue';
import { t } from './messages';

const CHARACTER_WIDTH = 7.4;
const WIDEST = 40;

const props = defineProps<{ definition: DefinitionView; rows: PreviewRow[] }>();
const navigation = useNavigation();

const selected = ref<number>();
watch(
  () => props.rows,
  () => (selected.value = undefined),
);

function widthOf(name: string, at: number): string {
  const longest = Math.max(name.length, ...props.rows.map(({ cells }) => cells[at]?.length ?? 'NULL'.length));
  return `${Math.ceil(Math.min(longest, WIDEST) * CHARACTER_WIDTH) + 24}px`;
}

const columns = computed((): Column<PreviewRow>[] => [
  ...(props.rows.some(({ mark }) => mark) ? [{ key: 'mark', label: t('found'), width: '130px' }] : []),
  ...props.definition.columns.map(({ name, numeric }, at) => ({
    key: `cell${at}`,
    label: name,
    width: widthOf(name, at),
    numeric,
    mono: true,
  })),
]);

const addressOf = ({ page, record }: PreviewRow): Address => ({
  view: 'pages',
  space: props.definition.space,
  page,
  offset: record,
});

function fieldsOf(row: PreviewRow): Field[] {
  return [
    { label: t('place'), value: t('placeText', { ...row }), to: addressOf(row) },
    ...(row.mark ? [{ label: t('found'), value: t(row.mark), note: t(`${row.mark}.note`) }] : []),
    ...props.definition.columns.map(({ name }, at) => ({ label: name, value: row.cells[at] ?? 'NULL' })),
  ];
}
</script>

<template>
  <DataTable
    class="grow"
    :label="t('rows')"
    :columns="columns"
    :rows="rows"
    :selected="selected"
    @select="(_, at) => (selected = at)"
    @activate="navigation.go(addressOf($event))"
  >
    <template #mark="{ row }">
      <span v-if="row.mark" class="badge" :class="row.mark === 'damaged' ? 'danger' : 'warning'">{{
        t(row.mark)
      }}</span>
    </template>
    <template v-for="(_, at) in definition.columns" :key="at" #[`cell${at}`]="{ row }">
      <span :class="{ faint: row.cells[at] === null }">{{ row.cells[at] ?? 'NULL' }}</span>
    </template>
  </DataTable>
  <DetailsPanel v-if="selected !== undefined" :title="t('row')">
    <FieldList :fields="fieldsOf(rows[selected])" />
  </DetailsPanel>
</template>
