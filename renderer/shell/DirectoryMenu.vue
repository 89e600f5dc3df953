<script setup lang="ts">
import { Cable, ChevronDown, Database, File, FolderOpen, FolderPlus, Power, Sparkles } from '@lucide/vue';
import { ref } from 'vue';
import { onCommands, runCommand } from '../shared/commands';
import { chooseLocalFiles } from '../shared/files';
import { useHost, workspace } from '../shared/host-store';
import { desktop } from '../shared/transport';
import { useLive } from '../shared/use-live';
import DropMenu from '../shared/widgets/DropMenu.vue';
import MenuItem from '../shared/widgets/MenuItem.vue';
import ClientAccessDialog from './ClientAccessDialog.vue';
import { t } from './messages';
import NewDirectoryDialog from './NewDirectoryDialog.vue';
import { openFiles } from './open-files';
import OpenDirectoryDialog from './OpenDirectoryDialog.vue';

const RECENT_SHOWN = 8;

const host = useHost();
const menuOpen = ref(false);
const dialog = ref<'new' | 'open' | 'client' | null>(null);
const { data: known } = useLive(() => undefined, workspace.known, { follow: () => [menuOpen.value, dialog.value] });

onCommands({
  newDirectory: () => (dialog.value = 'new'),
  openDirectory: () => (desktop ? workspace.openChosen({ kind: 'directory' }) : (dialog.value = 'open')),
  openFile: async () =>
    desktop ? workspace.openChosen({ kind: 'file' }) : openFiles(await chooseLocalFiles([], true)),
  clientAccess: () => (dialog.value = 'client'),
});
</script>

<template>
  <DropMenu v-model:open="menuOpen">
    <template #trigger>
      <button class="quiet target" data-menu="directory" :title="host.status.target?.path">
        <component :is="host.status.target?.kind === 'file' ? File : Database" />
        <span class="ellipsis">{{ host.status.target?.name ?? t('nothingOpen') }}</span>
        <ChevronDown />
      </button>
    </template>
    <MenuItem :icon="FolderPlus" @select="runCommand('newDirectory')">{{ t('newDirectory') }}</MenuItem>
    <MenuItem :icon="FolderOpen" @select="runCommand('openDirectory')">{{ t('openDirectory') }}</MenuItem>
    <MenuItem :icon="File" @select="runCommand('openFile')">{{ t('openFile') }}</MenuItem>
    <MenuItem :icon="Sparkles" @select="workspace.openSample()">{{ t('openSample') }}</MenuItem>
    <hr />
    <MenuItem :icon="Cable" :disabled="!host.running" @select="runCommand('clientAccess')">{{
      t('clientAccess')
    }}</MenuItem>
    <MenuItem :icon="Power" :disabled="!host.running" @select="runCommand('stop')">{{ t('stop') }}</MenuItem>
    <template v-if="known?.paths.length">
      <hr />
      <p class="caption">{{ t('recent') }}</p>
      <MenuItem
        v-for="{ path, name } in known.paths.slice(0, RECENT_SHOWN)"
        :key="path"
        :hint="path"
        @select="workspace.openKnown({ path })"
      >
        {{ name }}
      </MenuItem>
    </template>
  </DropMenu>
  <NewDirectoryDialog v-if="dialog === 'new'" :parent="known?.createsIn ?? ''" @close="dialog = null" />
  <OpenDirectoryDialog v-if="dialog === 'open'" :paths="known?.paths ?? []" @close="dialog = null" />
  <ClientAccessDialog v-if="dialog === 'client'" @close="dialog = null" />
</template>

<style scoped>
.target {
  max-width: 260px;
  font-weight: 600;
}
</style>
