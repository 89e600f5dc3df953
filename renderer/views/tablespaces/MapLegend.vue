<script setup lang="ts">
import { computed } from 'vue';
import type { PageKind } from '../../../engine/inspect/page-kind';
import { formatCount } from '../../shared/format';
import { PAGE_KINDS } from '../../shared/page-kinds';
import PageKindBadge from '../../shared/widgets/PageKindBadge.vue';
import { AGE_STEPS, ageColour, FREE_COLOUR, type MapMode, MEMORY_COLOURS } from './map-colours';
import { t } from './messages';
import type { MapTotals } from './use-space-map';

const props = defineProps<{ mode: MapMode; totals: MapTotals }>();
const only = defineModel<PageKind | undefined>('only');
const kinds = computed(() => (Object.keys(PAGE_KINDS) as PageKind[]).filter((kind) => props.totals.kinds.has(kind)));
</script>

<template>
  <div class="legend">
    <template v-if="mode === 'type' || mode === 'fill'">
      <button
        v-for="kind in kinds"
        :key="kind"
        class="quiet"
        :aria-pressed="only === kind"
        :aria-description="t('isolate')"
        @click="only = only === kind ? undefined : kind"
      >
        <PageKindBadge :kind="kind" /><span class="faint">{{ formatCount(totals.kinds.get(kind) ?? 0) }}</span>
      </button>
    </template>
    <span v-else-if="mode === 'age' && totals.newestLsn > 0" class="entry">
      {{ t('older') }} <span class="mono faint">{{ formatCount(totals.oldestLsn) }}</span>
      <span class="ramp"><i v-for="step in AGE_STEPS" :key="step" :style="{ background: ageColour(step - 1) }" /></span>
      <span class="mono faint">{{ formatCount(totals.newestLsn) }}</span> {{ t('newer') }}
    </span>
    <template v-else-if="mode === 'memory'">
      <span v-for="(name, at) in ['onDisk', 'clean', 'dirty'] as const" :key="name" class="entry"
        ><i :style="{ background: MEMORY_COLOURS[at] }" />{{ t(name) }}</span
      >
    </template>
    <span v-else-if="mode === 'segment'" class="entry"><i style="background: var(--grey)" />{{ t('noSegment') }}</span>
    <span class="entry"
      ><i :style="{ background: FREE_COLOUR }" />{{ t('freePage') }}
      <span class="faint">{{ formatCount(totals.freePages) }}</span></span
    >
  </div>
</template>

<style scoped>
.legend {
  display: flex;
  flex-wrap: wrap;
  min-height: 30px;
  padding: 2px 6px 4px;
  font-size: 12px;
}
button {
  padding: 0 5px;
}
.entry {
  display: flex;
  align-items: center;
  gap: 5px;
  min-height: 24px;
  padding: 0 6px;
}
.ramp {
  display: flex;
  gap: 1px;
}
i {
  width: 14px;
  height: 14px;
  border-radius: 3px;
}
</style>
