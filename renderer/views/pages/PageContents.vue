<script setup lang="ts">
import { computed, ref } from 'vue';
import type { PageReport } from '../../../engine/inspect/page-report';
import HexView from '../../shared/inspect/HexView.vue';
import PageDiagram from '../../shared/inspect/PageDiagram.vue';
import { type ByteRange, differences, pathAt } from '../../shared/inspect/parts';
import PartAnatomy from '../../shared/inspect/PartAnatomy.vue';
import PartTree from '../../shared/inspect/PartTree.vue';
import RecordChain from '../../shared/inspect/RecordChain.vue';
import { usePartSelection } from '../../shared/inspect/use-part-selection';
import { PAGE_KINDS } from '../../shared/page-kinds';
import type { Part } from '../../../engine/inspect/parts/part';
import { t } from './messages';
import PageDetails from './PageDetails.vue';

const RECORDS = [
  'record',
  'nodePointer',
  'garbageRecord',
  'undoRecord',
  'infimum',
  'supremum',
  'extentDescriptor',
  'inode',
];

/** One copy of a page, or two side by side: pictures, then fields, then bytes, all with one selection. */
const props = defineProps<{ report: PageReport; offset: number | null }>();
const emit = defineEmits<{ focusByte: [offset: number] }>();

const view = computed(() => props.report.copies[0]);
const paired = computed(() => props.report.copies.length === 2);
const colour = computed(() => PAGE_KINDS[view.value.kind].colour);
const changed = computed(() => (paired.value ? differences(view.value.bytes, props.report.copies[1].bytes) : []));
const comparison = computed(() => {
  const inFrame = ({ start }: ByteRange): boolean => pathAt(view.value.parts, start)[0]?.tone === 'frame';
  if (changed.value.length === 0) return t('same');
  if (changed.value.every(inFrame) && !props.report.residence?.dirty) return t('stampsDiffer');
  return t('differ', { n: changed.value.reduce((sum, { start, end }) => sum + end - start, 0) });
});
const { path, pickByte, pickPart } = usePartSelection(
  () => view.value.parts,
  () => props.offset,
  (offset) => emit('focusByte', offset),
);
const record = computed(() => path.value.find(({ name, parts }) => parts && RECORDS.includes(name)));
const hexTop = ref(0);
const copyName = (at: number): string => t(at === 0 ? 'inMemory' : 'onDisk');

function pickIn(copy: number, part: Part): void {
  if (copy === 0) pickPart(part);
  else pickByte(part.start);
}

function nextDifference(): void {
  pickByte((changed.value.find(({ start }) => start > (props.offset ?? -1)) ?? changed.value[0]).start);
}
</script>

<template>
  <div class="pictures scroll">
    <div class="copies">
      <div v-for="(copy, at) in report.copies" :key="at" class="grow">
        <div v-if="paired" class="row copy-name">
          <span class="caption name">{{ copyName(at) }}</span>
          <template v-if="at === 1">
            <span class="muted ellipsis" :title="comparison">{{ comparison }}</span>
            <button v-if="changed.length > 0" @click="nextDifference">{{ t('nextDifference') }}</button>
          </template>
        </div>
        <PageDiagram :page="copy" :offset="offset" :changed="changed" @pick="pickIn(at, $event)" />
      </div>
    </div>
    <RecordChain
      v-if="view.index"
      :key="`${view.space}:${view.page}`"
      class="chain"
      :style="{ '--colour': colour }"
      :index="view.index"
      :stretch="16"
      :offset="offset"
      @pick="emit('focusByte', $event.origin)"
    />
    <PartAnatomy
      v-if="record"
      :part="record"
      :bytes="view.bytes"
      :colour="colour"
      :origin="view.index?.focused?.origin"
      :path="path"
      @pick="pickPart"
    />
  </div>
  <div class="bytes grow" :class="{ paired }">
    <PartTree class="fields" :parts="view.parts" :path="path" :colour="colour" :changed="changed" @pick="pickPart" />
    <HexView
      v-for="(copy, at) in report.copies"
      :key="at"
      v-model:top="hexTop"
      class="dump"
      :label="paired ? copyName(at) : undefined"
      :bytes="copy.bytes"
      :parts="copy.parts"
      :colour="colour"
      :offset="offset"
      :selection="path.at(-1)"
      :other="paired ? report.copies[1 - at].bytes : undefined"
      @pick="pickByte"
    />
  </div>
  <PageDetails :report="report" :path="path" />
</template>

<style scoped>
.pictures {
  display: flex;
  flex: 0 1 auto;
  flex-direction: column;
  gap: 8px;
  max-height: 58%;
  padding: 4px 12px 10px;
}
.copies {
  display: flex;
  gap: 16px;
}
.copy-name {
  height: 26px;
}
.name {
  flex: 1 0 auto;
}
.chain {
  flex: 0 1 auto;
  min-height: 30px;
  max-height: 86px;
}
.bytes {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 494px;
  grid-auto-rows: minmax(0, 1fr);
  border-top: 1px solid var(--border);
}
.bytes.paired {
  grid-template-columns: minmax(0, 1fr) 284px 284px;
}
.dump {
  border-left: 1px solid var(--border);
}
@container pane (width < 820px) {
  .bytes {
    grid-template-columns: minmax(0, 1fr) 284px;
  }
  .bytes.paired {
    grid-template-columns: 1fr 1fr;
  }
  .paired .fields {
    grid-column: 1 / -1;
    border-bottom: 1px solid var(--border);
  }
}
@container pane (width < 500px) {
  .bytes {
    grid-template-columns: minmax(0, 1fr);
  }
  .fields {
    border-bottom: 1px solid var(--border);
  }
  .copies {
    flex-direction: column;
  }
  .copies > * {
    flex: none;
  }
}
</style>
