<script setup lang="ts">
import { Check, Keyboard, Settings2 } from '@lucide/vue';
import { ref } from 'vue';
import { onCommands, runCommand } from '../shared/commands';
import { appearance } from '../shared/preferences';
import DropMenu from '../shared/widgets/DropMenu.vue';
import IconButton from '../shared/widgets/IconButton.vue';
import MenuItem from '../shared/widgets/MenuItem.vue';
import { t } from './messages';
import ShortcutsDialog from './ShortcutsDialog.vue';

const THEMES = ['system', 'light', 'dark'] as const;
const LANGUAGES = { en: 'English', zh: '简体中文' } as const;

const showsShortcuts = ref(false);
onCommands({ shortcuts: () => (showsShortcuts.value = true) });
</script>

<template>
  <DropMenu align="end">
    <template #trigger>
      <IconButton :icon="Settings2" :label="t('settings')" />
    </template>
    <MenuItem
      v-for="name in THEMES"
      :key="name"
      :icon="appearance.theme === name ? Check : undefined"
      @select="appearance.theme = name"
    >
      {{ t(name) }}
    </MenuItem>
    <hr />
    <MenuItem
      v-for="(name, code) in LANGUAGES"
      :key="code"
      :icon="appearance.language === code ? Check : undefined"
      @select="appearance.language = code"
    >
      {{ name }}
    </MenuItem>
    <hr />
    <MenuItem :icon="Keyboard" hint="F1" @select="runCommand('shortcuts')">{{ t('shortcuts') }}</MenuItem>
  </DropMenu>
  <ShortcutsDialog v-if="showsShortcuts" @close="showsShortcuts = false" />
</template>
