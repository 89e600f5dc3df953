<script setup lang="ts">
import { CircleDot, Save, X } from '@lucide/vue';
import IconButton from '../../../shared/widgets/IconButton.vue';
import { t } from './messages';
import { useRecording } from './store';

const recording = useRecording();
</script>

<template>
  <span v-if="recording.state" class="row" role="status">
    <span class="badge" :class="{ danger: recording.state.active }">
      <CircleDot />{{ t(recording.state.active ? 'recording' : 'recorded', { n: recording.state.steps }) }}
    </span>
    <button :disabled="recording.state.steps === 0" @click="recording.save"><Save />{{ t('save') }}</button>
    <IconButton :icon="X" :label="t('discard')" @click="recording.discard" />
  </span>
</template>
