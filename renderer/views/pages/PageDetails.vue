<script setup lang="ts">
import { History } from '@lucide/vue';
import { computed } from 'vue';
import type { PageReport } from '../../../engine/inspect/page-report';
import type { Part } from '../../../engine/inspect/parts/part';
import { formatBytes, formatCount, formatPercent } from '../../shared/format';
import { explain, partTitle } from '../../shared/inspect/glossary/glossary';
import { addressOf } from '../../shared/inspect/links';
import { t as common } from '../../shared/inspect/messages';
import PartFields from '../../shared/inspect/PartFields.vue';
import { partKey, pathTo } from '../../shared/inspect/parts';
import { kindNote } from '../../shared/page-kinds';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import DetailsPanel from '../../shared/widgets/DetailsPanel.vue';
import FieldList, { type Field } from '../../shared/widgets/FieldList.vue';
import PageKindBadge from '../../shared/widgets/PageKindBadge.vue';
import { t } from './messages';

const LAYOUT_PARTS = ['lengthList', 'nullBitmap', 'offsetList', 'rowVersion', 'recordHeader', 'undecoded'];

const props = defineProps<{ report: PageReport; path?: readonly Part[] }>();
const view = computed(() => props.report.copies[0]);
const part = computed(() => props.path?.at(-1));
const onDisk = computed(() => part.value && pathTo(props.report.copies[1]?.parts ?? [], partKey(part.value))?.at(-1));
const focused = computed(() => view.value.index?.focused);
const columns = computed(() =>
  (props.path?.[0]?.name === 'heap' ? props.path.at(1)?.parts : undefined)?.filter(
    ({ name }) => !LAYOUT_PARTS.includes(name),
  ),
);

const pageFields = computed((): Field[] => {
  const { residence, bitmap, space } = props.report;
  const { index, type } = view.value;
  const lsnField = (name: 'firstChange' | 'lastChange', lsn: number, within: number): Field => ({
    label: t(name),
    value: formatCount(lsn),
    note: t(`${name}Note`),
    to: { view: 'redo', lsn: within, space: space.id, page: props.report.page },
  });
  const fields: Field[] = [{ label: 'FIL_PAGE_TYPE', value: type }];
  if (index) {
    fields.push(
      { label: t('records'), value: index.records.length - 2 },
      { label: t('fill'), value: formatPercent(index.fill) },
    );
    fields.push({ label: t('format'), value: props.report.rowFormat ?? '' });
  }
  if (bitmap) {
    const value = `FREE=${bitmap.room}${bitmap.buffered ? ` · ${t('buffered')}` : ''}`;
    fields.push({
      label: t('bitmap'),
      value,
      to: { view: 'pages', space: space.id, page: bitmap.page, offset: bitmap.offset },
    });
  }
  if (residence?.oldestModification) {
    const { oldestModification: oldest, newestModification: newest } = residence;
    fields.push(lsnField('firstChange', oldest, oldest + 1), lsnField('lastChange', newest, newest));
  }
  return fields;
});
</script>

<template>
  <DetailsPanel :title="t('pageNo', { n: report.page })">
    <p class="muted">{{ kindNote(report.doublewrite ? 'doublewrite' : view.kind) }}</p>
    <FieldList :fields="pageFields" />
    <p v-if="path && !part" class="faint">{{ t('pickHint') }}</p>
  </DetailsPanel>
  <DetailsPanel v-if="part" :title="`${partTitle(part)} ${part.label ?? ''}`" data-selected-part>
    <p v-if="part.value && !part.value.startsWith('@')" class="mono value">
      <AddressLink v-if="part.link" :to="addressOf(part.link)">{{ part.value }}</AddressLink>
      <template v-else>{{ part.value }}</template>
    </p>
    <p v-if="onDisk && onDisk.value !== part.value">
      <span class="muted">{{ t('onDisk') }}</span> <span class="mono">{{ onDisk.value }}</span>
    </p>
    <p class="muted">{{ explain(part.name) }}</p>
    <p class="faint">{{ common('byteRange', { n: part.end - part.start, start: part.start }) }}</p>
    <PartFields v-if="part.parts && part.parts.length < 16 && !columns && part.name !== 'heap'" :parts="part.parts" />
  </DetailsPanel>
  <DetailsPanel v-if="focused && columns" :title="t('recordAt', { n: focused.origin })">
    <PartFields :parts="columns" />
    <AddressLink v-if="focused.row" class="row versions" :to="{ view: 'undo', row: focused.row }"
      ><History aria-hidden="true" />{{ t('versions') }}</AddressLink
    >
    <template v-for="chain in focused.overflow" :key="chain.column">
      <h3>
        {{ t('overflowOf', { column: chain.column }) }} <span class="faint">{{ formatBytes(chain.length) }}</span>
      </h3>
      <div class="overflow">
        <template v-for="(page, at) in chain.pages" :key="page">
          <span v-if="at > 0" class="faint" aria-hidden="true">→</span>
          <AddressLink :to="{ view: 'pages', space: view.space, page }"
            ><PageKindBadge kind="overflow">{{ page }}</PageKindBadge></AddressLink
          >
        </template>
        <span v-if="chain.cut">…</span>
      </div>
      <p v-if="chain.problem" class="callout danger">{{ chain.problem }}</p>
    </template>
  </DetailsPanel>
</template>

<style scoped>
.value {
  max-height: 140px;
  overflow: auto;
}
.versions {
  gap: 5px;
}
.overflow {
  display: flex;
  flex-wrap: wrap;
  gap: 2px 5px;
}
</style>
