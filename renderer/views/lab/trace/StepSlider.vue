<script setup lang="ts">
import { ChevronLeft, ChevronRight, Pause, Play } from '@lucide/vue';
import { computed, ref, watch } from 'vue';
import IconButton from '../../../shared/widgets/IconButton.vue';
import SegmentedControl from '../../../shared/widgets/SegmentedControl.vue';
import { t } from './messages';
import { stepColour } from './step-colour';
import { useTrace } from './store';

const PLAY_INTERVAL_MS = 900;
const MOST_TICKS = 300;

const trace = useTrace();
const playing = ref(false);
const last = computed(() => trace.stops.length - 1);
const ticks = computed(() => {
  const count = Math.min(trace.stops.length, MOST_TICKS);
  return Array.from({ length: count }, (_, at) =>
    stepColour(trace.steps[trace.stops[Math.floor((at * trace.stops.length) / count)]]),
  );
});

watch(playing, (on, _, onCleanup) => {
  if (!on) return;
  if (trace.stop === last.value) trace.stop = 0;
  const timer = setInterval(() => (playing.value = ++trace.stop < last.value), PLAY_INTERVAL_MS);
  onCleanup(() => clearInterval(timer));
});
</script>

<template>
  <div class="toolbar">
    <span>
      <IconButton :disabled="trace.stop === 0" :icon="ChevronLeft" :label="t('previous')" @click="trace.stop--" />
      <IconButton :icon="playing ? Pause : Play" :label="t(playing ? 'pause' : 'play')" @click="playing = !playing" />
      <IconButton :disabled="trace.stop === last" :icon="ChevronRight" :label="t('next')" @click="trace.stop++" />
    </span>
    <div class="grow track">
      <input v-model.number="trace.stop" type="range" min="0" :max="last" :aria-label="t('slider')" />
      <div
        class="ticks"
        aria-hidden="true"
        :style="{ marginInline: `calc(8px - 50% / ${Math.max(ticks.length - 1, 30)})` }"
      >
        <i v-for="(colour, at) in ticks" :key="at" :style="{ background: colour }" />
      </div>
    </div>
    <span class="mono muted">{{ trace.stop + 1 }} / {{ last + 1 }}</span>
    <SegmentedControl
      :model-value="trace.byRecord ? 'record' : 'mtr'"
      :label="t('stepBy')"
      :options="[
        { value: 'mtr', label: t('mtr') },
        { value: 'record', label: t('record') },
      ]"
      @update:model-value="trace.byRecord = $event === 'record'"
    />
  </div>
</template>

<style scoped>
.track {
  min-width: 140px;
}
input {
  display: block;
  width: 100%;
  margin: 0;
}
.ticks {
  display: flex;
  justify-content: space-between;
  height: 5px;
  margin-top: 2px;
}
i {
  flex: 0 1 calc(100% / 30);
  border-inline: 0.5px solid var(--surface);
}
</style>
