<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { BlockView, RedoRow } from '../../../engine/inspect/redo/log-records';
import type { LogPositions } from '../../../engine/inspect/redo/log-source';
import { formatCount } from '../../shared/format';
import { useFiles } from '../../shared/inspect/client';
import { explain } from '../../shared/inspect/glossary/glossary';
import HexView from '../../shared/inspect/HexView.vue';
import PartFields from '../../shared/inspect/PartFields.vue';
import { pathAt } from '../../shared/inspect/parts';
import { PAGE_KINDS } from '../../shared/page-kinds';
import DetailsPanel from '../../shared/widgets/DetailsPanel.vue';
import FieldList, { type Field } from '../../shared/widgets/FieldList.vue';
import { t } from './messages';

const props = defineProps<{ row: RedoRow; blocks: BlockView[]; positions: LogPositions }>();
const emit = defineEmits<{ pick: [lsn: number] }>();
const files = useFiles();

const fate = computed(() => {
  const { endLsn } = props.row.group;
  const { checkpoint, flushed, written } = props.positions;
  if (endLsn <= checkpoint) return { text: t('covered'), tone: '' };
  if (endLsn <= flushed) return { text: t('durable'), tone: 'info' };
  return { text: t(endLsn <= written ? 'inCache' : 'inBuffer'), tone: 'warning' };
});

const place = computed((): Field[] => {
  const { lsn, endLsn, address, table } = props.row;
  const fields: Field[] = [
    { label: t('lsn'), value: formatCount(lsn) },
    { label: t('endLsn'), value: formatCount(endLsn) },
  ];
  if (address)
    fields.push({
      label: t('page'),
      value: `${files.spaceName(address.space)} · ${address.page}`,
      to: { view: 'pages', ...address },
    });
  return table ? [...fields, { label: t('table'), value: table }] : fields;
});

const block = computed(() => props.blocks.findLast(({ lsn }) => lsn <= props.row.lsn) ?? props.blocks.at(0));
const byte = ref<number | null>(null);
watch(
  () => block.value?.lsn,
  () => (byte.value = null),
);
const frameField = computed(() => {
  const path = pathAt(block.value?.parts ?? [], byte.value ?? -1);
  return path[0]?.tone === 'frame' ? path.at(-1) : undefined;
});
const blockFields = computed(
  () => block.value?.parts.filter(({ tone }) => tone === 'frame').flatMap((part) => part.parts ?? part) ?? [],
);

function pickByte(offset: number): void {
  byte.value = offset;
  if (!frameField.value && block.value) emit('pick', block.value.lsn + offset + 1);
}
</script>

<template>
  <DetailsPanel :title="row.type">
    <p class="muted">{{ explain(row.type) }}</p>
    <FieldList :fields="place" />
    <PartFields :parts="row.fields" />
  </DetailsPanel>
  <DetailsPanel :title="t('group')">
    <p class="mono">{{ formatCount(row.group.lsn) }} → {{ formatCount(row.group.endLsn) }}</p>
    <p class="muted">{{ t('groupSize', { n: row.group.recordCount }) }}</p>
    <p v-if="!row.group.complete" class="callout danger">{{ row.group.problem ?? t('incomplete') }}</p>
    <div v-else>
      <span class="badge" :class="fate.tone">{{ fate.text }}</span>
    </div>
  </DetailsPanel>
  <DetailsPanel v-if="block" :title="t('block', { n: block.number })">
    <p class="muted">{{ t('blockPlace', { file: block.file, position: formatCount(block.position) }) }}</p>
    <p v-if="!block.sound" class="callout danger">{{ t('blockDamaged') }}</p>
    <HexView
      class="bytes"
      :bytes="block.bytes"
      :parts="block.parts"
      :colour="PAGE_KINDS[row.kind ?? 'unknown'].colour"
      :offset="frameField ? byte : Math.max(0, row.lsn - block.lsn)"
      :selection="
        frameField ?? {
          start: row.lsn - block.lsn,
          end: Math.min(row.endLsn - block.lsn, blockFields[blockFields.length - 1].start),
        }
      "
      @pick="pickByte"
    />
    <PartFields :parts="blockFields" notes />
  </DetailsPanel>
</template>

<style scoped>
.bytes {
  height: 200px;
  margin: 0 -12px;
  border-block: 1px solid var(--border);
}
</style>
