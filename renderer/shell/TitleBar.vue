<script setup lang="ts">
import { PanelLeft } from '@lucide/vue';
import { keyLabel, runCommand } from '../shared/commands';
import { useHost } from '../shared/host-store';
import JobControls from '../shared/widgets/JobControls.vue';
import AppearanceMenu from './AppearanceMenu.vue';
import DirectoryMenu from './DirectoryMenu.vue';
import EngineControls from './EngineControls.vue';
import { t } from './messages';

const host = useHost();
</script>

<template>
  <header class="toolbar">
    <button
      class="quiet icon"
      :aria-label="t('sidebar')"
      :title="`${t('sidebar')} (${keyLabel('Mod+B')})`"
      @click="runCommand('toggleSidebar')"
    >
      <PanelLeft />
    </button>
    <DirectoryMenu />
    <EngineControls />
    <span class="grow" />
    <template v-if="host.running">
      <JobControls job="purge" />
      <JobControls job="flush" />
      <JobControls job="checkpoint" />
    </template>
    <AppearanceMenu />
  </header>
</template>

<style scoped>
header {
  min-height: 40px;
  background: var(--surface-chrome);
}
</style>
