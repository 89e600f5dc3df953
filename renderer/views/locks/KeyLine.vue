<script setup lang="ts">
import { computed, ref, useTemplateRef, watch } from 'vue';
import type { KeyLine } from '../../../engine/inspect/key-line';
import { connectionColour } from '../../shared/connections';
import { formatCount } from '../../shared/format';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import ConnectionChip from '../../shared/widgets/ConnectionChip.vue';
import { lanesOf, stopKey } from './key-line-layout';
import './lock-marks.css';
import { t } from './messages';
import { lockPhrase, reasonSentence } from './sentences';
import StopLocks from './StopLocks.vue';

const { line, explains } = defineProps<{ line: KeyLine; explains: boolean }>();
const emit = defineEmits<{ select: [] }>();
const chosenKey = ref<string>();
const scroller = useTemplateRef('scroller');
const lanes = computed(() => lanesOf(line));
const pages = computed(() => [...Map.groupBy([...line.stops.keys()], (at) => line.stops[at].page)]);
/** Until the user chooses, the first locked record is explained. */
const shown = computed(
  () =>
    line.stops.find((stop) => explains && stopKey(stop) === chosenKey.value) ??
    line.stops.find(({ locks }) => locks.some(({ waiting }) => waiting)) ??
    line.stops.find(({ locks }) => locks.length > 0),
);

// The grid's first column names the lanes; then each stop has one for the gap before it and one for its record.
const gapColumn = (stop: number): number => 2 * stop + 2;
const FIRST_LANE_ROW = 3;

watch(
  [() => shown.value && stopKey(shown.value), scroller],
  () => {
    const chosen = scroller.value?.querySelector<HTMLElement>('[aria-pressed="true"]');
    if (!chosen || !scroller.value) return;
    const { scrollLeft, clientWidth } = scroller.value;
    const isVisible =
      chosen.offsetLeft >= scrollLeft && chosen.offsetLeft + chosen.offsetWidth <= scrollLeft + clientWidth;
    if (!isVisible) scroller.value.scrollLeft = chosen.offsetLeft - clientWidth / 2;
  },
  { flush: 'post' },
);

function choose(stop: number): void {
  chosenKey.value = stopKey(line.stops[stop]);
  emit('select');
}
</script>

<template>
  <section class="card stack" :aria-label="`${line.table} ${line.index}`">
    <h3>
      {{ line.table }} <span class="muted">{{ line.index }}</span>
      <span class="faint mono">({{ line.keyColumns.join(', ') }})</span>
    </h3>
    <div ref="scroller" class="scroll">
      <div class="line" :style="{ gridTemplateColumns: `auto repeat(${line.stops.length}, minmax(26px, 44px) auto)` }">
        <AddressLink
          v-for="[page, stops] in pages"
          :key="page"
          class="page"
          :to="{ view: 'pages', space: line.space, page }"
          :style="{ gridColumn: `${gapColumn(stops[0])} / span ${2 * stops.length}` }"
        >
          {{ t('page', { page }) }}
        </AddressLink>
        <template v-for="(stop, at) in line.stops" :key="stopKey(stop)">
          <span class="axis" :style="{ gridColumn: gapColumn(at) }" />
          <button
            class="stop mono"
            :class="{ run: stop.count > 1 || stop.key === null, deleted: stop.deleteMarked }"
            :style="{ gridColumn: gapColumn(at) + 1 }"
            :aria-pressed="stop === shown"
            :title="stop.key === null ? t('supremumHint') : `${stop.key} ${stop.deleteMarked ? t('deleteMarked') : ''}`"
            @click="choose(at)"
          >
            <span class="ellipsis">{{
              stop.count > 1 ? t('run', { count: formatCount(stop.count) }) : (stop.key ?? t('supremum'))
            }}</span>
          </button>
        </template>
        <div
          v-for="(lane, row) in lanes"
          :key="row"
          class="lane"
          :data-lane="lane.holder"
          :data-waiting="lane.waiting"
          :style="{ gridRow: row + FIRST_LANE_ROW, '--tone': connectionColour(lane.holder) }"
        >
          <span class="name row"
            ><ConnectionChip :name="lane.holder" /><span v-if="lane.waiting" class="muted">{{
              t('waiting')
            }}</span></span
          >
          <template v-for="cell in lane.cells" :key="cell.stop">
            <template v-for="(lock, part) in { gap: cell.gap, record: cell.record }" :key="part">
              <span
                v-if="lock"
                class="lock-mark"
                :class="[`on-${part}`, lock.mode, { asked: lock.waiting }]"
                :style="{ gridColumn: gapColumn(cell.stop) + Number(part === 'record') }"
                :title="`${lockPhrase(lock)}\n${reasonSentence(lock)}`"
                @click="choose(cell.stop)"
              >
                {{ lock.record?.span === 'insert-intention' ? '▼' : part === 'gap' && cell.record ? '' : lock.mode }}
              </span>
            </template>
          </template>
        </div>
      </div>
    </div>
    <p v-if="line.omittedPages > 0" class="faint">{{ t('morePages', { count: formatCount(line.omittedPages) }) }}</p>
    <StopLocks v-if="shown" :stop="shown" :space="line.space" />
  </section>
</template>

<style scoped>
.stack {
  gap: 6px;
}
h3 > span {
  margin-right: 4px;
  font-weight: 400;
}
.line {
  position: relative;
  display: grid;
  justify-content: start;
  align-items: center;
  row-gap: 5px;
  padding-bottom: 6px;
}
.page {
  grid-row: 1;
  margin-left: 4px;
  padding-left: 5px;
  border-left: 1px solid var(--border-strong);
  font-size: 11px;
  white-space: nowrap;
}
.axis {
  grid-row: 2;
  border-top: 1px solid var(--border-strong);
}
.stop {
  grid-row: 2;
  min-width: max-content;
  max-width: 170px;
  padding: 0 6px;
  font-size: 12px;
}
.stop > span {
  min-width: auto;
  max-width: 156px;
}
.stop.run {
  border-style: dotted;
  color: var(--text-faint);
  font-size: 11px;
}
.stop.deleted {
  text-decoration: line-through;
}
.lane {
  display: grid;
  grid-column: 1 / -1;
  grid-template-columns: subgrid;
  align-items: center;
}
.name {
  position: sticky;
  left: 0;
  gap: 4px;
  padding-right: 8px;
  background: var(--surface);
  font-size: 11.5px;
  white-space: nowrap;
}
.lock-mark {
  cursor: pointer;
}
</style>
