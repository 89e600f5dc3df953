<script setup lang="ts">
import { isMac, keyLabel } from '../shared/commands';
import ModalDialog from '../shared/widgets/ModalDialog.vue';
import { t } from './messages';

const SHORTCUTS = {
  keyRun: 'Mod+Enter',
  keyRunAll: 'Mod+Shift+Enter',
  keyComplete: 'Ctrl+Space',
  keyPane: 'F6',
  keyTab: isMac ? 'Ctrl+Shift+M' : 'Ctrl+M',
  keyOpenScript: 'Mod+O',
  keySaveScript: 'Mod+S',
  keyRecord: 'Enter',
  keyView: 'Alt+1…9',
  back: isMac ? 'Mod+[' : 'Alt+←',
  forward: isMac ? 'Mod+]' : 'Alt+→',
  beside: 'Mod+\\',
  sidebar: 'Mod+B',
} as const;

const emit = defineEmits<{ close: [] }>();
</script>

<template>
  <ModalDialog :title="t('shortcuts')" @close="emit('close')">
    <table class="plain">
      <tbody>
        <tr v-for="(keys, action) in SHORTCUTS" :key="action">
          <td>{{ t(action) }}</td>
          <td class="numeric">
            <kbd class="badge mono">{{ keyLabel(keys) }}</kbd>
          </td>
        </tr>
      </tbody>
    </table>
  </ModalDialog>
</template>
