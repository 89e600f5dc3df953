<script setup lang="ts">
import { RotateCw, Skull } from '@lucide/vue';
import { computed } from 'vue';
import { onCommands } from '../shared/commands';
import { useHost, workspace } from '../shared/host-store';
import ViewSlot from '../shared/widgets/ViewSlot.vue';
import { t } from './messages';
import UnsafeSettings from './UnsafeSettings.vue';

const TONES = { closed: '', starting: 'warning', running: 'ok', stopping: 'warning', dead: 'danger', readOnly: 'info' };

const host = useHost();
const phase = computed(() => host.status.phase);
const label = computed(() => t(phase.value === 'dead' ? (host.status.cause ?? 'failed') : phase.value));
const alive = computed(() => ['starting', 'running', 'stopping'].includes(phase.value));

onCommands({ kill: workspace.kill, stop: workspace.stop, restart: workspace.restart });
</script>

<template>
  <span class="badge phase" :class="TONES[phase]" role="status" :data-phase="phase">● {{ label }}</span>
  <template v-if="alive || phase === 'dead'">
    <button class="danger" :disabled="!alive" :title="t('killHint')" @click="workspace.kill()">
      <Skull />{{ t('kill') }}
    </button>
    <ViewSlot name="crashButtons" />
    <button :disabled="alive && !host.running" :title="t('restartHint')" @click="workspace.restart()">
      <RotateCw />{{ t('restart') }}
    </button>
  </template>
  <UnsafeSettings v-if="host.running && host.pulse" :pulse="host.pulse" />
  <ViewSlot name="toolbar" />
</template>

<style scoped>
.phase {
  justify-content: center;
  min-width: 78px;
  margin-right: 6px;
  line-height: 22px;
}
</style>
