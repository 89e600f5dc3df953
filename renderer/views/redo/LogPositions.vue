<script setup lang="ts">
import type { RedoOverview, RingView } from '../../../engine/inspect/redo/log-headers';
import { formatBytes, formatCount } from '../../shared/format';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import { markersOf } from './markers';
import { t } from './messages';

defineProps<{ overview: RedoOverview; ring: RingView }>();
const emit = defineEmits<{ headers: [] }>();
</script>

<template>
  <div class="grow">
    <div class="positions">
      <template v-for="{ name, lsn, shape, colour } in markersOf(ring.positions)" :key="name">
        <svg viewBox="-6 -6 12 12" width="12" height="12" aria-hidden="true"><path :d="shape" :fill="colour" /></svg>
        <span :title="t(`${name}Note`)">{{ t(name) }}</span>
        <AddressLink class="mono numeric" :data-position="name" :to="{ view: 'redo', lsn }">{{
          formatCount(lsn)
        }}</AddressLink>
        <span class="faint ellipsis note">{{ t(`${name}Note`) }}</span>
      </template>
    </div>
    <div class="row files">
      <button @click="emit('headers')">{{ t('headers') }}</button>
      <span class="faint"
        >{{ overview.files.length }} × {{ formatBytes(overview.files[0].size) }} · {{ overview.format }}</span
      >
    </div>
  </div>
</template>

<style scoped>
.positions {
  display: grid;
  grid-template-columns: 12px max-content max-content minmax(0, 1fr);
  align-items: center;
  gap: 1px 10px;
}
.note {
  font-size: 12px;
}
@container pane (width < 620px) {
  .note {
    visibility: hidden;
  }
}
.files {
  flex-wrap: wrap;
  margin-top: 8px;
}
</style>
