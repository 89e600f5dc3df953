<script setup lang="ts">
import { computed } from 'vue';
import type { Usage } from '../../../engine/inspect/space-view';
import { formatBytes, formatPercent } from '../../shared/format';
import { FREE_COLOUR } from './map-colours';
import { t } from './messages';

const FILLS: Record<keyof Usage, string> = {
  data: 'var(--blue)',
  garbage: 'repeating-linear-gradient(135deg, var(--red) 0 2px, transparent 2px 4px)',
  slack: 'color-mix(in srgb, var(--blue) 30%, var(--surface))',
  bookkeeping: 'var(--grey)',
  reserved: 'repeating-linear-gradient(90deg, var(--border-strong) 0 2px, transparent 2px 4px)',
  free: FREE_COLOUR,
};

const props = defineProps<{ usage: Usage }>();
const shares = computed(() => {
  const total = Object.values(props.usage).reduce((sum, bytes) => sum + bytes, 0);
  return (Object.keys(FILLS) as (keyof Usage)[])
    .filter((name) => props.usage[name] > 0)
    .map((name) => ({ name, bytes: props.usage[name], share: props.usage[name] / total, background: FILLS[name] }));
});
</script>

<template>
  <figure :aria-label="t('usage')">
    <div class="bar" aria-hidden="true">
      <i v-for="{ name, bytes, background } in shares" :key="name" :style="{ flexGrow: bytes, background }" />
    </div>
    <figcaption>
      <span
        v-for="{ name, bytes, share, background } in shares"
        :key="name"
        :title="formatPercent(share)"
        :data-usage="name"
      >
        <i class="key" :style="{ background }" />{{ t(name) }} <span class="faint">{{ formatBytes(bytes) }}</span>
      </span>
    </figcaption>
  </figure>
</template>

<style scoped>
figure {
  margin: 10px 12px 0;
}
.bar {
  display: flex;
  gap: 1px;
  height: 10px;
  overflow: hidden;
  border-radius: 3px;
}
figcaption {
  display: flex;
  flex-wrap: wrap;
  gap: 0 14px;
  min-height: 21px;
  padding-top: 4px;
  font-size: 12px;
}
.key {
  display: inline-block;
  width: 9px;
  height: 9px;
  margin-right: 5px;
  border-radius: 2px;
}
</style>
