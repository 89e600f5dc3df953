<script setup lang="ts">
import { CircleDot, FileText } from '@lucide/vue';
import { useHost } from '../../../shared/host-store';
import type { LabPlace } from '../section';
import { localized, t } from './messages';
import ProseText from './ProseText.vue';
import { useLessons, useRecording } from './store';

defineProps<{ place: LabPlace }>();
const host = useHost();
const store = useLessons();
const recording = useRecording();
</script>

<template>
  <div class="grow scroll padded stack">
    <p class="muted">{{ t('lessonsHint') }}</p>
    <div class="lessons">
      <button
        v-for="({ id, title, summary }, at) in store.lessons"
        :key="id"
        class="card"
        :data-lesson="id"
        :disabled="store.busy"
        @click="store.begin(id)"
      >
        <h3>
          <span class="faint">{{ at + 1 }}</span> {{ localized(title) }}
        </h3>
        <div class="summary muted"><ProseText :text="localized(summary)" /></div>
      </button>
    </div>
    <h2>{{ t('scenarios') }}</h2>
    <p class="muted">{{ t('scenariosHint') }}</p>
    <div class="row">
      <button :disabled="!host.running || recording.state !== null" @click="recording.record">
        <CircleDot />{{ t('record') }}
      </button>
      <button :disabled="store.busy" @click="store.replayFile"><FileText />{{ t('replay') }}</button>
    </div>
  </div>
</template>

<style scoped>
.lessons {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(250px, 1fr));
  gap: 8px;
}
.card {
  flex-direction: column;
  align-items: stretch;
  justify-content: flex-start;
  gap: 2px;
  text-align: left;
  white-space: normal;
}
.summary {
  display: -webkit-box;
  overflow: hidden;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 3;
}
</style>
