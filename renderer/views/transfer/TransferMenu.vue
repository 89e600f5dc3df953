<script setup lang="ts">
import { FileInput, FileOutput } from '@lucide/vue';
import MenuItem from '../../shared/widgets/MenuItem.vue';
import { t } from './messages';
import { useTransfer } from './store';

defineProps<{ database: string; table?: string }>();
const store = useTransfer();
</script>

<template>
  <hr />
  <MenuItem :icon="FileInput" @select="store.chooseImport({ database, table })">{{ t('importMenu') }}</MenuItem>
  <MenuItem :icon="FileOutput" @select="store.exporting = { database, table }">{{ t('exportMenu') }}</MenuItem>
</template>
