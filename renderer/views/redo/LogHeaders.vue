<script setup lang="ts">
import type { RedoOverview } from '../../../engine/inspect/redo/log-headers';
import { formatBytes } from '../../shared/format';
import PartFields from '../../shared/inspect/PartFields.vue';
import { t } from './messages';

defineProps<{ overview: RedoOverview }>();
</script>

<template>
  <div class="headers">
    <section v-for="(checkpoint, at) in overview.checkpoints" :key="at" class="card" data-checkpoint>
      <h3>
        {{ t('checkpointBlock', { n: checkpoint.position }) }} <span class="faint">{{ checkpoint.file }}</span>
      </h3>
      <span class="badge" :class="{ ok: checkpoint.newest, warning: checkpoint.sound === false }">
        {{ t(checkpoint.newest ? 'newest' : checkpoint.sound === false ? 'unsound' : 'older') }}
      </span>
      <PartFields :parts="checkpoint.fields" :notes="checkpoint.newest" />
    </section>
    <section v-for="(file, at) in overview.files" :key="file.name" class="card">
      <h3>
        {{ file.name }} <span class="faint">{{ formatBytes(file.size) }}</span>
      </h3>
      <PartFields :parts="file.fields" :notes="at === 0" />
    </section>
  </div>
</template>

<style scoped>
.headers {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(min(100%, 380px), 1fr));
  gap: 10px;
}
.card > * + * {
  margin-top: 6px;
}
</style>
