<script setup lang="ts">
import { Ellipsis, FilePlus, FolderOpen, History, Plus, Save, Unplug } from '@lucide/vue';
import { keyLabel, runCommand } from '../../shared/commands';
import { CONNECTION_NAMES } from '../../shared/connections';
import DropMenu from '../../shared/widgets/DropMenu.vue';
import IconButton from '../../shared/widgets/IconButton.vue';
import MenuItem from '../../shared/widgets/MenuItem.vue';
import { t } from './messages';
import type { SavedPane } from './saved-panes';
import { useConsole } from './store';

defineProps<{ pane: SavedPane }>();
const emit = defineEmits<{ history: [] }>();
const store = useConsole();
</script>

<template>
  <IconButton
    v-if="pane === store.panes.at(-1) && store.panes.length < CONNECTION_NAMES.length"
    :icon="Plus"
    :label="t('addConnection')"
    @click="store.paneNamed()"
  />
  <IconButton :icon="History" :label="t('historyTitle')" @click="emit('history')" />
  <DropMenu align="end" @update:open="store.focused = pane.name">
    <template #trigger>
      <IconButton :icon="Ellipsis" :label="t('more')" />
    </template>
    <MenuItem :icon="FilePlus" @select="store.addScript(pane)">{{ t('newScript') }}</MenuItem>
    <MenuItem :icon="FolderOpen" :hint="keyLabel('Mod+O')" @select="runCommand('openScript')">{{
      t('openScript')
    }}</MenuItem>
    <MenuItem :icon="Save" :hint="keyLabel('Mod+S')" @select="runCommand('saveScript')">{{ t('saveScript') }}</MenuItem>
    <hr />
    <MenuItem :icon="Unplug" :disabled="store.panes.length === 1" @select="store.closePane(pane.name)">{{
      t('closeConnection')
    }}</MenuItem>
  </DropMenu>
</template>
