<script setup lang="ts">
import { computed, ref } from 'vue';
import { formatCount, formatPercent } from '../../shared/format';
import { useLive } from '../../shared/use-live';
import LiveContent from '../../shared/widgets/LiveContent.vue';
import PageKindBadge from '../../shared/widgets/PageKindBadge.vue';
import { api } from './client';
import FigureRow from './FigureRow.vue';
import FrameDetails from './FrameDetails.vue';
import HitRateChart from './HitRateChart.vue';
import { t } from './messages';
import SettingChoice from './SettingChoice.vue';
import SublistMap from './SublistMap.vue';
import { useTicks } from './use-ticks';

const POOL_SIZES = [1, 2, 8, 32, 128, 512].map((mebibytes) => mebibytes * 2 ** 20);

const lru = useLive(() => undefined, api.lru);
const { data: samples } = useLive(() => undefined, api.history, { follow: useTicks() });
/** A cell of the whole list: the young sublist's come first. */
const selected = ref<number | null>(null);
/** The owner whose pages stand out; empty for none. It stays chosen when its last page has been evicted. */
const highlighted = ref('');

const ownerNames = computed(() =>
  [...new Set([highlighted.value, ...lru.data.value!.owners.map(({ owner }) => owner)])].filter(Boolean).sort(),
);
const faded = computed(() => {
  const { cellOwners, owners } = lru.data.value!;
  return highlighted.value ? Array.from(cellOwners, (place) => owners[place]?.owner !== highlighted.value) : [];
});
const figures = computed(() => {
  const { capacity, length, dirtyPages, counters } = lru.data.value!;
  return [
    { label: t('inUse'), value: `${formatCount(length)} / ${formatCount(capacity)}` },
    { label: t('free'), value: Math.max(capacity - length, 0) },
    { label: t('dirty'), value: dirtyPages, hint: t('dirtyHint') },
    { label: t('hitRate'), value: formatPercent(1 - counters.reads / (counters.gets || 1)), hint: t('hitRateHint') },
    { label: t('reads'), value: counters.reads },
    { label: t('madeYoung'), value: counters.madeYoung },
    { label: t('evictions'), value: counters.evictions },
  ];
});
const sublists = computed(() => {
  const { cells, stride, length, oldLength } = lru.data.value!;
  const midpoint = Math.ceil((length - oldLength) / stride);
  return [
    { name: 'young', pages: length - oldLength, first: 0, cells: cells.subarray(0, midpoint) },
    { name: 'old', pages: oldLength, first: midpoint, cells: cells.subarray(midpoint) },
  ] as const;
});
</script>

<template>
  <LiveContent v-slot="{ data }" :of="lru">
    <div class="grow scroll">
      <div class="stack padded">
        <FigureRow :figures="figures" />
        <section class="card stack">
          <div v-for="{ name, pages, first, cells } in sublists" :key="name" :data-sublist="name">
            <p class="heading">
              <strong>{{ t(name) }}</strong> · {{ t('pages', { n: pages, count: formatCount(pages) }) }}
              <span class="faint">· {{ t(`${name}Hint`) }}</span>
            </p>
            <SublistMap
              v-model:selected="selected"
              :label="t('mapLabel', { name: t(name) })"
              :cells="cells"
              :first="first"
              :total="data.cells.length"
              :kinds="data.kinds"
              :faded="faded"
            />
          </div>
          <div class="row wrap">
            <PageKindBadge v-for="kind in data.kinds.toSorted()" :key="kind" :kind="kind" />
            <span class="muted">◤ {{ t('dirtyMark') }}</span>
            <span v-if="data.stride > 1" class="faint">{{ t('sampled', { stride: data.stride }) }}</span>
            <label class="row highlight">
              <span class="muted">{{ t('highlight') }}</span>
              <select v-model="highlighted">
                <option value="">{{ t('everyPage') }}</option>
                <option v-for="name in ownerNames" :key="name" :value="name">{{ name }}</option>
              </select>
            </label>
          </div>
        </section>
        <HitRateChart v-if="samples" :samples="samples" />
        <div class="row wrap settings">
          <SettingChoice name="innodb_buffer_pool_size" :choices="POOL_SIZES" bytes />
          <SettingChoice name="innodb_old_blocks_pct" :choices="[5, 20, 37, 60, 95]" />
          <SettingChoice name="innodb_old_blocks_time" :choices="[0, 100, 1000, 10_000]" />
        </div>
        <p v-if="data.counters.evictions === 0" class="faint">{{ t('scanTip') }}</p>
        <table class="plain">
          <thead>
            <tr>
              <th>{{ t('owner') }}</th>
              <th v-for="name in ['young', 'old', 'dirty'] as const" :key="name" class="numeric">{{ t(name) }}</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="{ owner, young, old, dirty } in data.owners" :key="owner">
              <td>{{ owner }}</td>
              <td
                v-for="(count, at) in [young, old, dirty]"
                :key="at"
                class="numeric mono"
                :class="{ faint: count === 0 }"
              >
                {{ formatCount(count) }}
              </td>
            </tr>
          </tbody>
        </table>
      </div>
    </div>
    <FrameDetails v-if="selected !== null && selected < data.cells.length" :position="selected * data.stride" />
  </LiveContent>
</template>

<style scoped>
.heading {
  margin-bottom: 4px;
}
.wrap {
  flex-wrap: wrap;
}
.highlight {
  margin-left: auto;
}
.highlight select {
  max-width: 260px;
}
.settings {
  gap: 6px 18px;
}
</style>
