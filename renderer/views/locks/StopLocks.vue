<script setup lang="ts">
import type { Stop } from '../../../engine/inspect/key-line';
import { formatCount } from '../../shared/format';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import ConnectionChip from '../../shared/widgets/ConnectionChip.vue';
import { t } from './messages';
import { modeText, reasonSentence } from './sentences';

defineProps<{ stop: Stop; space: number }>();
</script>

<template>
  <div class="explained">
    <div class="row heading">
      <code class="ellipsis">{{
        stop.count > 1 ? t('runOfKeys', { count: formatCount(stop.count) }) : (stop.key ?? t('supremum'))
      }}</code>
      <AddressLink :to="{ view: 'pages', space, page: stop.page, heapNo: stop.heapNo }">{{
        t('showRecord')
      }}</AddressLink>
    </div>
    <template v-for="(lock, at) in stop.locks" :key="at">
      <ConnectionChip :name="lock.holder" />
      <span class="badge mono" :class="{ warning: lock.waiting }"
        >{{ modeText(lock) }} · {{ t(lock.waiting ? 'waiting' : 'granted') }}</span
      >
      <span class="muted">{{ reasonSentence(lock) }}</span>
    </template>
  </div>
</template>

<style scoped>
.explained {
  display: grid;
  grid-template-columns: auto auto 1fr;
  place-items: start;
  gap: 4px 8px;
  padding-top: 8px;
  border-top: 1px solid var(--border);
  font-size: 12px;
}
.heading {
  grid-column: 1 / -1;
  max-width: 100%;
  white-space: nowrap;
}
</style>
