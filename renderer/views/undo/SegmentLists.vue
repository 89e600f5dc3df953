<script setup lang="ts">
import { computed } from 'vue';
import type { RollbackSegmentView, UndoLogView } from '../../../engine/inspect/undo/undo-logs';
import { useFiles } from '../../shared/inspect/client';
import ProblemList from '../../shared/inspect/ProblemList.vue';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import PageKindBadge from '../../shared/widgets/PageKindBadge.vue';
import LogChip from './LogChip.vue';
import { t } from './messages';

/** One rollback segment: its slots, and the logs that they and its history lead to. */
const props = defineProps<{ segment: RollbackSegmentView; current?: UndoLogView }>();
const files = useFiles();

const inSlots = computed(() => ({
  activeList: props.segment.slots.filter(({ log }) => log.state !== 'CACHED'),
  cachedList: props.segment.slots.filter(({ log }) => log.state === 'CACHED'),
}));
</script>

<template>
  <section class="card lists" data-rollback-segment>
    <div class="row whole">
      <h3>
        <PageKindBadge kind="rollbackSegment">{{ t('segmentNo', { n: segment.id }) }}</PageKindBadge>
      </h3>
      <AddressLink :to="{ view: 'pages', space: segment.space, page: segment.page }"
        >{{ files.spaceName(segment.space) }} · {{ t('headerPage', { n: segment.page }) }}</AddressLink
      >
      <svg
        class="grow"
        height="12"
        :viewBox="`0 0 ${segment.slotCount} 1`"
        preserveAspectRatio="none"
        aria-hidden="true"
      >
        <rect v-for="{ slot, log } in segment.slots" :key="slot" :x="slot" width="3" height="1" :class="log.state" />
      </svg>
      <span class="faint">{{ t('slots', { used: segment.slots.length, n: segment.slotCount }) }}</span>
    </div>
    <ProblemList class="whole" :title="t('damaged')" :problems="segment.problems" />
    <template v-for="(slots, name) in inSlots" :key="name">
      <span class="muted">{{ t(name) }}</span>
      <div class="chips scroll">
        <LogChip v-for="{ slot, log } in slots" :key="slot" :log="log" :rseg="segment.id" :current="current"
          ><span class="faint">{{ t('slot', { n: slot }) }}</span></LogChip
        >
        <span v-if="slots.length === 0" class="faint">—</span>
      </div>
    </template>
    <span class="muted">{{ t('historyList') }}</span>
    <div class="chips scroll">
      <template v-for="(log, at) in segment.history" :key="`${log.page}:${log.offset}`">
        <span v-if="at > 0" class="faint" aria-hidden="true">⇄</span>
        <LogChip :log="log" :rseg="segment.id" :current="current" />
      </template>
      <span v-if="segment.historyLength > segment.history.length" class="faint">{{
        t('more', { n: segment.historyLength - segment.history.length })
      }}</span>
      <span v-if="segment.historyLength === 0" class="faint">—</span>
    </div>
  </section>
</template>

<style scoped>
.lists {
  display: grid;
  grid-template-columns: max-content minmax(0, 1fr);
  align-items: baseline;
  gap: 5px 14px;
}
.whole {
  grid-column: 1 / -1;
  flex-wrap: wrap;
}
svg {
  border-radius: 2px;
  background: var(--surface-sunken);
  fill: var(--orange);
}
.CACHED {
  fill: var(--grey);
}
.chips {
  display: flex;
  flex-wrap: wrap;
  align-items: baseline;
  gap: 4px;
  max-height: 54px;
}
</style>
