<script setup lang="ts">
import { LogOut, PanelLeft } from '@lucide/vue';
import { keyLabel, runCommand } from '../shared/commands';
import { useHost, workspace } from '../shared/host-store';
import IconButton from '../shared/widgets/IconButton.vue';
import JobControls from '../shared/widgets/JobControls.vue';
import AppearanceMenu from './AppearanceMenu.vue';
import DirectoryMenu from './DirectoryMenu.vue';
import EngineControls from './EngineControls.vue';
import { t } from './messages';

const host = useHost();
</script>

<template>
  <header class="toolbar">
    <IconButton
      :icon="PanelLeft"
      :label="t('sidebar')"
      :title="`${t('sidebar')} (${keyLabel('Mod+B')})`"
      @click="runCommand('toggleSidebar')"
    />
    <DirectoryMenu />
    <template v-if="host.status.scratch">
      <span class="badge warning" :title="t('scratchHint')">{{ t('scratch') }}</span>
      <button class="quiet" :title="t('scratchHint')" @click="workspace.leaveScratch()">
        <LogOut />{{ t('leaveScratch') }}
      </button>
    </template>
    <EngineControls />
    <div class="row end">
      <template v-if="host.running">
        <JobControls job="purge" />
        <JobControls job="flush" />
        <JobControls job="checkpoint" />
      </template>
      <AppearanceMenu />
    </div>
  </header>
</template>

<style scoped>
header {
  min-height: 40px;
  background: var(--surface-chrome);
}
.end {
  margin-left: auto;
}
/* Buttons keep their icon, and their text as a name only. */
@media (width < 1040px) {
  header > :deep(button:not([data-menu], .icon)) {
    gap: 0;
    font-size: 0;
  }
}
</style>
